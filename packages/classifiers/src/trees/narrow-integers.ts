// Trees are mostly small whole numbers, so they are stored in the narrowest type that holds them.
const TYPES = [Uint8Array, Int8Array, Uint16Array, Int16Array, Int32Array];

export type Integers = Uint8Array | Int8Array | Uint16Array | Int16Array | Int32Array;

export const isIntegers = (value: unknown): boolean => TYPES.some((type) => value instanceof type);

export function narrowed(values: ArrayLike<number>): Integers {
  let [least, greatest] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    greatest = Math.max(greatest, values[i]);
  }
  const holds = (type: (typeof TYPES)[number], value: number): boolean => new type([value])[0] === value;
  return new (TYPES.find((type) => holds(type, least) && holds(type, greatest)) ?? Int32Array)(values);
}
