/** A xorshift generator of whole numbers below 2³⁰. Trees draw millions of them, and ask little of them. */
export function quickRandom(seed: number): () => number {
  const state = Int32Array.of(seed | 1);
  return () => {
    let bits = state[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    state[0] = bits ^= bits << 5;
    return bits >>> 2;
  };
}
