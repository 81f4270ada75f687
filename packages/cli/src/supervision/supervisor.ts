// A fit keeps its thread busy, so the process that runs it cannot answer Ctrl-C. This process stays idle
// to answer for it. It also does the renaming of output files, so that a stop comes before that or after.
import { type StdioOptions, fork } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync, renameSync, rmSync } from 'node:fs';
import { constants } from 'node:os';
import type { Destination } from '@ortholearn/node';
import {
  BAD_INPUT,
  type CommandMessage,
  type CommitReply,
  STOP_CODES,
  SUPERVISOR_VARIABLE,
} from './messages.ts';
import { ProgressLine } from './progress-line.ts';

/** How long a stopped command gets to tidy up, as on Redis, before it is killed. */
const GRACE_MS = 400;

function isOpen(descriptor: number): boolean {
  try {
    return Boolean(fstatSync(descriptor));
  } catch {
    return false;
  }
}

/** The standard streams, and the descriptors that arguments name, as a shell's `<(…)` does. */
function inheritedDescriptors(parameters: readonly string[]): StdioOptions {
  const named = parameters.map((each) =>
    Number(/(?:\/dev|\/proc\/self)\/fd\/(\d{1,3})$/.exec(each)?.[1] ?? 0),
  );
  const kept = [0, 1, 2, ...named.filter(isOpen)];
  return [
    ...Array.from({ length: Math.max(...kept) + 1 }, (_, each) => (kept.includes(each) ? each : 'ignore')),
    'ipc',
  ];
}

/** Runs this program again as a child process, and gives the code to exit with. */
export async function supervise([, script, ...parameters]: readonly string[]): Promise<number> {
  let advice = 'Stopped.';
  let stopCode: number | undefined;
  let hasReplaced = false;
  let progress: ProgressLine | undefined;
  const temporaries: string[] = [];

  for (const [signal, code] of Object.entries(STOP_CODES)) {
    // Stays in place, so that a second signal cannot cut the tidying short, as when npm passes Ctrl-C on.
    process.on(signal, () => {
      if (stopCode !== undefined) return;
      stopCode = code;
      child.kill(signal as NodeJS.Signals);
      setTimeout(() => child.kill('SIGKILL'), GRACE_MS).unref();
    });
  }
  const child = fork(script, parameters, {
    stdio: inheritedDescriptors(parameters),
    env: { ...process.env, [SUPERVISOR_VARIABLE]: String(process.pid) },
  });

  function commit(files: readonly Destination[]): CommitReply {
    for (const { path, target, temporary } of files) {
      try {
        renameSync(temporary, target);
        hasReplaced = true;
      } catch (error) {
        return { failure: { path, reason: (error as Error).message } };
      }
    }
    return {};
  }

  child.on('message', (message: CommandMessage) => {
    if (message.kind === 'advice') advice = message.text;
    if (message.kind === 'temporary') temporaries.push(message.path);
    if (message.kind === 'progress-start') progress = new ProgressLine(message.label);
    if (message.kind === 'progress') progress?.update(message.share);
    if (message.kind === 'progress-end') {
      progress?.erase();
      progress = undefined;
      child.send({}, () => undefined);
    }
    if (message.kind === 'commit' && stopCode === undefined)
      child.send(commit(message.files), () => undefined);
  });

  const [code, signal] = (await once(child, 'close')) as [number | null, NodeJS.Signals | null];
  progress?.erase();
  for (const path of temporaries) rmSync(path, { force: true });
  const tell = (text: string): void =>
    void process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${text}\n`);
  const childCode = code ?? 128 + constants.signals[signal as NodeJS.Signals];
  // A terminal signals both processes, and the child may be the first to hear of it.
  stopCode ??= Object.values(STOP_CODES).find((each) => each === childCode);
  if (stopCode === undefined) {
    if (signal)
      tell(
        `error: The command was ended by ${signal}${signal === 'SIGKILL' ? ', perhaps for want of memory' : ''}.`,
      );
    return childCode;
  }
  tell(hasReplaced ? 'The command had already finished, and its files are written.' : advice);
  return hasReplaced ? (code === BAD_INPUT ? code : 0) : stopCode;
}
