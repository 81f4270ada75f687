// A composite's logic is written once, as a generator that yields each promise it has to wait for.
// run-work.ts runs it, for the synchronous methods and the asynchronous ones alike.
import { hasMethod } from '../values.ts';

export type Work<T> = Generator<PromiseLike<unknown>, T, unknown>;

export const isPromise = (value: unknown): value is PromiseLike<unknown> => hasMethod(value, 'then');

/** The result of a method that returns work only where it may have to wait. */
export function* resultOf<T>(value: T | Work<T>): Work<T> {
  return Object.prototype.toString.call(value) === '[object Generator]'
    ? yield* value as Work<T>
    : (value as T);
}
