// A command's side of its supervision.
import { once } from 'node:events';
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

/** Ends this process if its supervisor is killed. A thread keeps watch, since the main one may be busy for hours. */
export function endWithSupervisor(supervisor: number): void {
  const watch = `setInterval(() => process.ppid === ${supervisor} || process.kill(process.pid, 'SIGKILL'), 100)`;
  new Worker(watch, { eval: true, execArgv: [] }).on('error', () => undefined).unref();
}
