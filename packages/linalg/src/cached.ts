/** A function that computes its result once for each object, which must not change afterwards. */
export function cachedFor<K extends object, R>(compute: (key: K) => R): (key: K) => R {
  const results = new WeakMap<K, R>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key) as R;
  };
}
