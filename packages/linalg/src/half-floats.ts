// Numbers of 16 bits, which files and tensors hold as whole numbers where the runtime has no type for them.

function fromBits(bits: number, fractionBits: number): number {
  const [sign, topExponent] = [bits >> 15 ? -1 : 1, 0x7fff >> fractionBits];
  const exponent = (bits >> fractionBits) & topExponent;
  const fraction = (bits & ((1 << fractionBits) - 1)) / (1 << fractionBits);
  if (exponent === topExponent) return fraction === 0 ? sign * Infinity : NaN;
  const bias = topExponent >> 1;
  return sign * (exponent === 0 ? fraction * 2 ** (1 - bias) : (1 + fraction) * 2 ** (exponent - bias));
}

/** IEEE 754's half precision. */
export const fromFloat16 = (bits: number): number => fromBits(bits, 10);

/** The upper half of a float32. */
export const fromBfloat16 = (bits: number): number => fromBits(bits, 7);
