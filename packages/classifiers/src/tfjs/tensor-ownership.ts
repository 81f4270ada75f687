// Finds the tensors that tfjs makes on our behalf, so that all can be freed whatever goes wrong.
import { messageOf } from '@ortholearn/core';
import { OrtholearnError, tfjsEngine } from '@ortholearn/linalg';
import type { Optimizer, Tensor } from '@tensorflow/tfjs-core';

/** Waits for tfjs's backend, since some, such as wasm, start asynchronously. */
export async function backendReady(): Promise<void> {
  await tfjsEngine()
    .ready()
    .catch((cause: unknown) => {
      throw new OrtholearnError(
        'BACKEND_UNAVAILABLE',
        `tfjs has no backend (${messageOf(cause)}). Import one, such as '@tensorflow/tfjs-backend-cpu', or await setBackend('tfjs').`,
        { cause },
      );
    });
}

/** Unlike a tensor, a variable that is disposed of twice is subtracted twice from tfjs's counts. */
export function disposeAll(tensors: Iterable<Tensor>): void {
  for (const tensor of tensors) if (!tensor.isDisposed) tensor.dispose();
}

/**
 * Adds the tensors and variables that `work` makes to `made`, even if it throws. They stay alive, since a
 * model may need them later, as a loss needs its class weights.
 */
export function recordTensors<T>(made: Set<Tensor>, work: () => T): T {
  const tf = tfjsEngine();
  const earlier = new Set(Object.values(tf.registeredVariables));
  tf.startScope();
  try {
    return work();
  } finally {
    const tensors = tf.state.activeScope.track.filter((tensor) => !tensor.isDisposed);
    tf.endScope(tensors);
    for (const tensor of tensors) made.add(tensor);
    for (const variable of Object.values(tf.registeredVariables))
      if (!earlier.has(variable)) made.add(variable);
  }
}

/**
 * When a training step throws, tfjs keeps the loss and all that it saved for the gradients. `trainOnBatch`
 * takes that step after an `await`, beyond any scope of ours, so the scope goes into the optimiser.
 */
export function freeTensorsOfFailedSteps(optimizer: Optimizer): void {
  const tf = tfjsEngine();
  const minimize = optimizer.minimize.bind(optimizer);
  optimizer.minimize = (...given) => {
    try {
      return tf.tidy(() => minimize(...given) ?? undefined) ?? null;
    } catch (error) {
      disposeAll(tf.state.activeTape?.splice(0).flatMap(({ saved }) => saved ?? []) ?? []);
      throw error;
    }
  };
}
