import { AsyncLocalStorage } from 'node:async_hooks';

const EVENTS = new Set<string | symbol>(['uncaughtException', 'unhandledRejection']);

/**
 * Takes back the process-wide error listeners that `work` adds. Those of tfjs's wasm backend rethrow, which
 * ends a host that handles such errors. The async context tells them from any that the host adds meanwhile.
 */
export async function withoutErrorListeners<T>(work: () => Promise<T>): Promise<T> {
  const emitter: NodeJS.EventEmitter = process;
  const isWithinWork = new AsyncLocalStorage<boolean>();
  const takeBack = (event: string | symbol, listener: () => void): void => {
    // The listener is not in place yet. A microtask later it is, and no error can have reached it.
    if (EVENTS.has(event) && isWithinWork.getStore()) queueMicrotask(() => emitter.off(event, listener));
  };
  emitter.on('newListener', takeBack);
  try {
    return await isWithinWork.run(true, work);
  } finally {
    emitter.off('newListener', takeBack);
    isWithinWork.disable();
  }
}
