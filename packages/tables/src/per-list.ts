import { cachedFor } from '@ortholearn/linalg';

/** Up to this length a list is quick to read again, which also lets its owner edit it. */
const SHORT_LIST = 32;

/** A function that reads a long list of a schema once, so that encoding a row costs no more than the row. */
export function oncePerList<T, R>(compute: (list: readonly T[]) => R): (list: readonly T[]) => R {
  const known = cachedFor((list: readonly T[]) => ({ length: list.length, result: compute(list) }));
  return (list) =>
    list.length > SHORT_LIST && known(list).length === list.length ? known(list).result : compute(list);
}
