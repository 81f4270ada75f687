import { OrtholearnError } from '../errors.ts';
import { loadPackage, withoutErrorListeners } from '../platform.ts';
import { faultOfEngine, firstLineOf, requireWorkingEngine } from './check-engine.ts';
import { tfjsEngine } from './tensors.ts';

/** tfjs's own backends by their tfjs names, fastest first. */
const ENGINES = {
  tensorflow: '@tensorflow/tfjs-node',
  wasm: '@tensorflow/tfjs-backend-wasm',
  cpu: '@tensorflow/tfjs-backend-cpu',
};

/** What was wrong with each engine that we took out of tfjs again. Its module will not register it twice. */
const removed = new Map<string, string>();
let lastChoice: Promise<unknown> = Promise.resolve();

async function start(name: string, module: string): Promise<string | undefined> {
  try {
    if (!tfjsEngine().findBackendFactory(name)) loadPackage(module);
    return (await tfjsEngine().setBackend(name)) ? faultOfEngine() : 'it did not start';
  } catch (error) {
    return removed.get(name) ?? firstLineOf(error);
  }
}

/** Makes an engine the active one, or says what is wrong with it. */
async function tryEngine(name: string, module: string): Promise<string | undefined> {
  const tf = tfjsEngine();
  const isRegistered = (): boolean => Boolean(tf.findBackendFactory(name));
  const wasRegistered = isRegistered();
  const fault = await withoutErrorListeners(() => start(name, module));
  if (fault !== undefined && !wasRegistered && isRegistered()) {
    // Left in place, it would be tfjs's choice for the program's own tensors.
    tf.removeBackend(name);
    removed.set(name, fault);
  }
  return fault;
}

async function choose(wanted: string | undefined): Promise<string> {
  const tf = tfjsEngine();
  const chosen = tf.backendName;
  if (chosen && (wanted ?? chosen) === chosen) {
    await withoutErrorListeners(() => tf.ready());
    requireWorkingEngine();
    return tf.backendName;
  }
  const faults: string[] = [];
  for (const [name, module] of Object.entries(ENGINES).filter(([each]) => (wanted ?? each) === each)) {
    const fault = await tryEngine(name, module);
    if (fault === undefined) return name;
    faults.push(`${module}: ${fault.replace(/\.$/, '')}.`);
  }
  if (chosen) await withoutErrorListeners(() => tf.setBackend(chosen));
  const others = Object.keys(ENGINES).filter((name) => name !== wanted);
  throw new OrtholearnError(
    'BACKEND_UNAVAILABLE',
    (wanted
      ? [
          `Could not start tfjs's backend '${wanted}'.`,
          ...faults,
          `Choose ${others.map((name) => `'tfjs:${name}'`).join(' or ')}, or 'tfjs' for the first that works.`,
        ]
      : ['Could not start any tfjs backend.', ...faults, "Choose 'simd', which needs none."]
    ).join(' '),
  );
}

/** Keeps the tfjs backend that the user chose, or else starts the first that works. Gives its name. */
export function chooseTfjsEngine(wanted?: string): Promise<string> {
  // Calls take turns, or one would take the engine that another is still trying for the user's choice.
  const choice = lastChoice.then(() => choose(wanted));
  lastChoice = choice.catch(() => undefined);
  return choice;
}
