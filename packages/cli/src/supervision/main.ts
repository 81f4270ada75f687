import { SUPERVISOR_VARIABLE } from './messages.ts';
import { outliveTerminal } from './signals.ts';
import { supervise } from './supervisor.ts';

interface Program {
  runProgram(argv: readonly string[], supervisor: number | undefined): Promise<void>;
}

/** The commands that compute on their main thread. */
const SUPERVISED = ['evaluate', 'fit', 'predict', 'embed'];

/** The supervisor needs none of the library, so `loadProgram` is called only where a command runs. */
export async function main(argv: readonly string[], loadProgram: () => Program): Promise<void> {
  outliveTerminal();
  const supervisor = process.env[SUPERVISOR_VARIABLE];
  // A user's module may start the command line again.
  delete process.env[SUPERVISOR_VARIABLE];
  if (supervisor === undefined && SUPERVISED.includes(argv.slice(2).find((each) => each !== '--') ?? '')) {
    process.exitCode = await supervise(argv);
    return;
  }
  await loadProgram().runProgram(argv, supervisor === undefined ? undefined : Number(supervisor));
}
