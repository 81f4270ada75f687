import { createRequire } from 'node:module';
import { OrtholearnError } from '../errors.ts';
import { tensorflow } from './tensors.ts';

/** tfjs's own backends by their tfjs names, fastest first. */
const ENGINES = {
  tensorflow: '@tensorflow/tfjs-node',
  wasm: '@tensorflow/tfjs-backend-wasm',
  cpu: '@tensorflow/tfjs-backend-cpu',
};

/** Keeps the tfjs backend that the user chose, or else starts the first that works. Gives its name. */
export async function chooseTfjsEngine(wanted?: string): Promise<string> {
  const tf = tensorflow();
  const chosen = tf.getBackend();
  if (chosen && (wanted ?? chosen) === chosen) {
    await tf.ready();
    return tf.getBackend();
  }
  const faults: string[] = [];
  for (const [name, module] of Object.entries(ENGINES).filter(([each]) => (wanted ?? each) === each)) {
    try {
      createRequire(import.meta.url)(module);
      if (await tf.setBackend(name)) return name;
      faults.push(`${module} did not start`);
    } catch (error) {
      faults.push(`${module}: ${String(error).split('\n')[0]}`);
    }
  }
  throw new OrtholearnError(
    'BACKEND_UNAVAILABLE',
    `Could not start ${wanted ? `tfjs's backend '${wanted}'` : 'any tfjs backend'}. ${faults.join('; ')}`.trim(),
  );
}
