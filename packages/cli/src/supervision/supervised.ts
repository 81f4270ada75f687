// A command's side of its supervision.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { type Destination, fileError } from '@ortholearn/node';
import type { CommandMessage, CommitReply } from './messages.ts';

export function tellSupervisor(message: CommandMessage): void {
  process.send?.(message, () => undefined);
}

export async function askSupervisor(message: CommandMessage): Promise<unknown> {
  const reply = once(process, 'message');
  tellSupervisor(message);
  return (await reply)[0];
}

/** Has written files put in their places. If the command has been stopped, this never returns. */
export async function commitFiles(files: Destination[]): Promise<void> {
  const { failure } = (await askSupervisor({ kind: 'commit', files })) as CommitReply;
  if (failure) throw fileError('write', failure.path, new Error(failure.reason));
}

const temporaries: string[] = [];
let watcher: Worker | undefined;

/** Has a file removed if the command ends without committing it, by whichever process outlives the other. */
export function markTemporary(path: string): void {
  temporaries.push(path);
  watcher?.postMessage(path);
  tellSupervisor({ kind: 'temporary', path });
}

const WATCH = `
  const { parentPort, receiveMessageOnPort, workerData: supervisor } = require('node:worker_threads');
  setInterval(() => {
    if (process.ppid === supervisor) return;
    try {
      for (let path; (path = receiveMessageOnPort(parentPort)?.message); )
        require('node:fs').rmSync(path, { force: true });
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, 100);`;

/** Tidies up and ends this process if its supervisor is killed. A thread keeps watch, since the main one may be busy for hours. */
export function endWithSupervisor(supervisor: number): void {
  // The thread compiles next to nothing, and by default would reserve up to 512 MB for that.
  const resourceLimits = { codeRangeSizeMb: 16 };
  watcher = new Worker(WATCH, { eval: true, execArgv: [], workerData: supervisor, resourceLimits });
  watcher.on('error', () => undefined).unref();
  // A command that waits for a dead supervisor's answer runs out of work, and exits before the thread has looked.
  process.on('exit', () => {
    if (!process.connected) for (const path of temporaries) rmSync(path, { force: true });
  });
}
