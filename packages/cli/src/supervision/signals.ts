// Which signals stop a command, and how it then exits.
import { closeSync, fstatSync, readSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { basename } from 'node:path';
import { isatty } from 'node:tty';

/** Those that ask a program to stop. */
export const STOP_SIGNALS: readonly NodeJS.Signals[] = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM'];

/** Timers and batch schedulers send these. They end the command's process at once, and the supervisor tidies up. */
export const ENDING_SIGNALS: readonly NodeJS.Signals[] = ['SIGALRM', 'SIGUSR2', 'SIGVTALRM', 'SIGXCPU'];

export const exitCodeAfter = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/**
 * Node undoes the work of `nohup` as it starts, so that must be known by its traces: the shell names it as the
 * command, or it has put /dev/null, open for writing only, in the place of the terminal's input.
 */
function isUnderNohup(): boolean {
  if (basename(process.env._ ?? '') === 'nohup') return true;
  try {
    const input = fstatSync(0);
    if (input.isCharacterDevice() && input.rdev === statSync('/dev/null').rdev) readSync(0, Buffer.alloc(1));
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EBADF';
  }
}

/** Calls `stop` at the first signal. The listeners stay, so that a second cannot cut the tidying short, as when npm passes Ctrl-C on. */
export function onFirstSignal(
  signals: readonly NodeJS.Signals[],
  stop: (signal: NodeJS.Signals) => void,
): void {
  let isStopping = false;
  for (const signal of signals) {
    process.on(signal, () => {
      if (isStopping || (signal === 'SIGHUP' && isUnderNohup())) return;
      isStopping = true;
      stop(signal);
    });
  }
}

/** Node restores its terminal's settings as it exits, and crashes if that has hung up, unless the descriptor is closed. */
export function outliveTerminal(): void {
  const terminals = [0, 1, 2].filter(isatty);
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}
