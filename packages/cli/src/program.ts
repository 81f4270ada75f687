import { setTimeout as sleep } from 'node:timers/promises';
import { OrtholearnError } from '@ortholearn/linalg';
import { VERSION } from '@ortholearn/node';
import { Command, CommanderError } from 'commander';
import { addPredictAndEmbed } from './commands/apply.ts';
import { addEvaluate } from './commands/evaluate.ts';
import { addFit } from './commands/fit.ts';
import { addWorker } from './commands/worker.ts';
import { EXAMPLES } from './help.ts';
import { BAD_INPUT } from './supervision/messages.ts';
import { STOP_SIGNALS, exitCodeAfter, onFirstSignal } from './supervision/signals.ts';
import { endWithSupervisor, tellSupervisor } from './supervision/supervised.ts';
import { outliveStreams, printable, tell } from './terminal.ts';
import { showWarningsOnce } from './warnings.ts';

/** How long a stopped command gets to tidy up. A supervisor may end it sooner. */
const GRACE_MS = 900;

function adviceAfterStop(command: Command): string {
  if (!command.options.some(({ long }) => long === '--checkpoint')) return 'Stopped.';
  const checkpoint = command.getOptionValue('checkpoint') as string | undefined;
  return checkpoint === undefined
    ? 'Stopped. With --checkpoint FILE, a run keeps its finished work and can resume.'
    : `Stopped. Finished work is in ${checkpoint}: run the same command again to resume.`;
}

/** `supervisor` is the id of the process that started this one to run the command, if any. */
export async function runProgram(argv: readonly string[], supervisor: number | undefined): Promise<void> {
  if (supervisor !== undefined) endWithSupervisor(supervisor);
  const stop = new AbortController();
  let running: Command | undefined;
  const program = new Command('ortholearn')
    .description('Learns to tag or classify the rows of a table, with their texts, numbers and embeddings.')
    .addHelpText('after', EXAMPLES.program)
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (message) => tell(message.trimEnd()) })
    .hook('preAction', (_, command) => {
      running = command;
      if (supervisor !== undefined)
        tellSupervisor({ kind: 'advice', text: printable(adviceAfterStop(command)) });
    });
  addEvaluate(program, stop.signal);
  addFit(program, stop.signal);
  addPredictAndEmbed(program);
  addWorker(program, stop.signal);

  showWarningsOnce(() => running?.getOptionValue('config') !== undefined);
  outliveStreams();

  const finished = program.parseAsync(argv).then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof CommanderError) {
        if (error.exitCode !== 0) process.exitCode = BAD_INPUT;
      } else if (!(error instanceof OrtholearnError)) throw error;
      else if (!stop.signal.aborted) {
        tell(`error: ${error.message}`);
        process.exitCode = BAD_INPUT;
      }
    },
  );
  onFirstSignal(STOP_SIGNALS, (signal) => {
    stop.abort();
    void Promise.race([finished, sleep(GRACE_MS)]).then(() => process.exit(exitCodeAfter(signal)));
  });
  await finished;
}
