import { expect, it } from 'vitest';
import { fromBfloat16, fromFloat16 } from './half-floats.ts';

it('fromFloat16 gives the values that IEEE 754 defines, from the least subnormal to NaN', () => {
  const bits = [0, 0x8000, 0x0001, 0x03ff, 0x0400, 0x3555, 0x3c00, 0xc000, 0x7bff, 0x7c00, 0xfc00, 0x7e00];
  expect(bits.map(fromFloat16)).toEqual([
    0,
    -0,
    2 ** -24,
    1023 * 2 ** -24,
    2 ** -14,
    1365 / 4096,
    1,
    -2,
    65504,
    Infinity,
    -Infinity,
    NaN,
  ]);
});

it('fromBfloat16 gives the float32 whose upper half the bits are, for all bits', () => {
  const bits = Array.from({ length: 2 ** 16 }, (_, each) => each);
  const floats = new Float32Array(Uint32Array.from(bits, (each) => each << 16).buffer);
  expect(bits.filter((each) => !Object.is(fromBfloat16(each), floats[each]))).toEqual([]);
});
