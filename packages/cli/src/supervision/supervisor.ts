// A fit keeps its thread busy, so the process that runs it cannot answer Ctrl-C. This process stays idle
// to answer for it. It also does the renaming of output files, so that a stop comes before that or after.
import { type StdioOptions, fork } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync, renameSync, rmSync } from 'node:fs';
import { type Destination, addressSpace } from '@ortholearn/node';
import { BAD_INPUT, type CommandMessage, type CommitReply, SUPERVISOR_VARIABLE } from './messages.ts';
import { nodeFlags } from './node-flags.ts';
import { ProgressLine } from './progress-line.ts';
import { ENDING_SIGNALS, STOP_SIGNALS, exitCodeAfter, onFirstSignal } from './signals.ts';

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

function likelyCause(signal: NodeJS.Signals): string {
  if (signal === 'SIGKILL') return ', perhaps for want of memory';
  // V8 ends a process in these ways when its own heap cannot grow.
  const isCrash = ['SIGABRT', 'SIGILL', 'SIGSEGV', 'SIGTRAP'].includes(signal);
  return isCrash && addressSpace() ? ', perhaps for want of address space. Raise its limit (ulimit -v)' : '';
}

/** Runs this program again as a child process, and gives the code to exit with. */
export async function supervise([, script, ...parameters]: readonly string[]): Promise<number> {
  let advice = 'Stopped.';
  let stopCode: number | undefined;
  let hasReplaced = false;
  let progress: ProgressLine | undefined;
  const temporaries: string[] = [];

  // A terminal that has closed, or a reader that has gone, must not end the process that commits and tidies.
  process.stderr.on('error', () => undefined);
  // Node's own diagnostics may be listening for one of the ending signals.
  const unclaimed = ENDING_SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  onFirstSignal([...STOP_SIGNALS, ...unclaimed], (signal) => {
    stopCode = exitCodeAfter(signal);
    child.kill(signal === 'SIGINT' ? signal : 'SIGTERM');
    setTimeout(() => child.kill('SIGKILL'), GRACE_MS).unref();
  });
  const child = fork(script, parameters, {
    execArgv: nodeFlags(),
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
  const childCode = code ?? exitCodeAfter(signal as NodeJS.Signals);
  // A terminal signals both processes, and the child may be the first to hear of it.
  stopCode ??= STOP_SIGNALS.map(exitCodeAfter).find((each) => each === childCode);
  if (stopCode === undefined) {
    if (signal) tell(`error: The command was ended by ${signal}${likelyCause(signal)}.`);
    return childCode;
  }
  tell(hasReplaced ? 'The command had already finished, and its files are written.' : advice);
  return hasReplaced ? (code === BAD_INPUT ? code : 0) : stopCode;
}
