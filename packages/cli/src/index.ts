// The supervisor needs none of the library, so that is loaded only where a command runs.
import { SUPERVISOR_VARIABLE } from './supervision/messages.ts';
import { supervise } from './supervision/supervisor.ts';

/** The commands that compute on their main thread. */
const SUPERVISED = ['evaluate', 'fit', 'predict', 'embed'];

export async function main(argv: readonly string[]): Promise<void> {
  const supervisor = process.env[SUPERVISOR_VARIABLE];
  // A user's module may start the command line again.
  delete process.env[SUPERVISOR_VARIABLE];
  if (supervisor === undefined && SUPERVISED.includes(argv.slice(2).find((each) => each !== '--') ?? '')) {
    process.exitCode = await supervise(argv);
    return;
  }
  const { runProgram } = await import('./program.ts');
  await runProgram(argv, supervisor === undefined ? undefined : Number(supervisor));
}
