// How a search avoids doing work twice. An estimator wraps a pure computation in `shared`, naming all
// that it depends on. Outside a search that simply runs it; inside, equal keys get the same result.
// Objects count by identity, which chains: a shared step's output is the same object each time, so what is
// computed from it is shared too. That is sound because our code never changes its input or a fitted step.
// A user's code may, so it runs without the cache and on copies: see user-code.ts.
import { currentScope, withScope } from './scope.ts';
import type { WorkCache } from './work-cache.ts';
import { type Work, resultOf } from './work.ts';

/** With no cache, `work` shares nothing. */
export function withWorkCache<T>(cache: WorkCache | undefined, work: () => T): T {
  return withScope({ cache }, work);
}

/** The same for work that may wait, which shares nothing before or after it has waited. */
export function* unshared<T>(start: () => T | Work<T>): Work<T> {
  const work = resultOf(withWorkCache(undefined, start));
  let next = withWorkCache(undefined, () => work.next());
  while (!next.done) {
    let resume: () => typeof next;
    try {
      const value = yield next.value;
      resume = () => work.next(value);
    } catch (error) {
      resume = () => work.throw(error);
    }
    next = withWorkCache(undefined, resume);
  }
  return next.value;
}

/** The result must be treated as read-only. */
export function shared<T>(key: readonly unknown[], compute: () => T): T {
  return sharedUpTo(key, 0, compute);
}

/** For results that nest, as the 15 nearest neighbours hold the 9 nearest: one of a larger `extent` may be returned. */
export function sharedUpTo<T>(key: readonly unknown[], extent: number, compute: () => T): T {
  const { cache } = currentScope();
  return cache ? (cache.fetch(key, extent, () => resultOf(compute())).next().value as T) : compute();
}

/** For work that may wait. The key is made only in a search, since making it takes time. */
export function* sharedWork<T>(keyOf: () => readonly unknown[], compute: () => Work<T>): Work<T> {
  return yield* currentScope().cache?.fetch(keyOf(), 0, compute) ?? compute();
}
