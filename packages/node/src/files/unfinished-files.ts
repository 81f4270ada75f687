// Temporary files that are being written, which the end of the program would otherwise leave behind.
import { rmSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';

const STOP_SIGNALS: readonly NodeJS.Signals[] = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM'];

const unfinished = new Set<string>();
const removeUnfinished = (): void => unfinished.forEach((path) => rmSync(path, { force: true }));

/** Ends the program by the signal, as it would have ended with no listener. */
function endBy(signal: NodeJS.Signals): void {
  // The program has come to listen too, so the choice is its own.
  if (process.listenerCount(signal) > 0) return;
  try {
    removeUnfinished();
  } finally {
    // Windows can send no SIGHUP.
    process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
  }
}

/** Removes the file if the program exits, or is ended by a signal that it does not handle, during `work`. */
export async function whileUnfinished(path: string, work: () => Promise<void>): Promise<void> {
  if (unfinished.add(path).size === 1) {
    process.on('exit', removeUnfinished);
    for (const signal of STOP_SIGNALS) if (process.listenerCount(signal) === 0) process.once(signal, endBy);
  }
  try {
    await work();
  } finally {
    // A signal that has come but is not yet heard would be lost with its listener.
    await setImmediate();
    unfinished.delete(path);
    if (unfinished.size === 0) {
      process.off('exit', removeUnfinished);
      for (const signal of STOP_SIGNALS) process.off(signal, endBy);
    }
  }
}
