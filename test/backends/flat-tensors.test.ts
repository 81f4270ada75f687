// Tensors of transformers.js and ONNX Runtime, in each type and each place.
import * as ortholearn from 'ortholearn';
import { describe, expect, it } from 'vitest';

const { ColumnTransformer, Concatenator, FunctionTransformer, KNeighborsClassifier, RecordEncoder } =
  ortholearn;

/** As in those libraries, the parts are getters, iterating gives the rows, and the data of a disposed one throws. */
class Tensor {
  readonly #parts;

  constructor(type, data, dims) {
    this.#parts = { type, data, dims };
  }

  get type() {
    return this.#parts.type;
  }

  get dims() {
    return this.#parts.dims;
  }

  get data() {
    if (!this.#parts.data) throw new Error('The tensor is disposed.');
    return this.#parts.data;
  }

  *[Symbol.iterator]() {
    const [rows, width] = this.dims;
    for (let row = 0; row < rows; row++)
      yield new Tensor(this.type, this.data.subarray(row * width, (row + 1) * width), [width]);
  }
}

const REALS = [
  [1, -2, 0.5],
  [0, 3, -0.25],
];
const HALVES = Uint16Array.of(0x3c00, 0xc000, 0x3800, 0, 0x4200, 0xb400);
/** Stands for a Float16Array, which holds numbers and which older runtimes lack. */
const float16Array = Object.defineProperty(Float32Array.from(REALS.flat()), Symbol.toStringTag, {
  value: 'Float16Array',
});
const CASES: [string, ArrayLike<unknown>, number[][]][] = [
  ['float16', HALVES, REALS],
  ['float16', float16Array, REALS],
  ['bfloat16', Uint16Array.of(0x3f80, 0xc000, 0x3f00, 0, 0x4040, 0xbe80), REALS],
  ['float32', Float32Array.from(REALS.flat()), REALS],
  [
    'uint16',
    HALVES,
    [
      [15360, 49152, 14336],
      [0, 16896, 46080],
    ],
  ],
  [
    'int64',
    BigInt64Array.of(1n, -2n, 5n, 0n, 3n, 2n ** 40n),
    [
      [1, -2, 5],
      [0, 3, 2 ** 40],
    ],
  ],
  [
    'uint8',
    Uint8Array.of(1, 255, 5, 0, 3, 9),
    [
      [1, 255, 5],
      [0, 3, 9],
    ],
  ],
  [
    'bool',
    Uint8Array.of(1, 0, 1, 0, 1, 0),
    [
      [1, 0, 1],
      [0, 1, 0],
    ],
  ],
];

const same = new FunctionTransformer({ transform: (X: never) => X });
const read = (X) => (same.fitTransform(X) as ortholearn.Matrix).to2DArray();
const readField = (records) =>
  (
    new ColumnTransformer([
      ['kept', 'passthrough', ['embedding']],
      ['again', new ortholearn.SimpleImputer(), 'embedding'],
    ]).fitTransform(records) as ortholearn.Matrix
  ).to2DArray();

describe.each(CASES)('a tensor of %s (case %#)', (type, data, expected) => {
  const tensor = new Tensor(type, data, [2, 3]);
  const rows = [...tensor];
  const loneRows = rows.map((row) => new Tensor(type, row.data, [1, 3]));
  const forms = [tensor, { type, data, dims: [2, 3] }, rows, loneRows, [loneRows[0], rows[1]]];
  const twice = expected.map((row) => [...row, ...row]);

  it('is read whole and as a list of its rows', () => {
    for (const X of forms) expect(read(X)).toEqual(expected);
    expect(read([rows[1]])).toEqual([expected[1]]);
  });

  it('is read as a view, by name and by position', () => {
    const join = (views) => new Concatenator({ balance: false }).fitTransform(views).to2DArray();
    for (const X of forms) for (const views of [{ a: X, b: X }, [X, X]]) expect(join(views)).toEqual(twice);
  });

  it('is read as the result of a function', () => {
    for (const X of forms) {
      const features = new FunctionTransformer({ transform: () => X }).fitTransform(['a', 'b']);
      expect((features as ortholearn.Matrix).to2DArray()).toEqual(expected);
    }
  });

  it('is read as a field of a record', () => {
    for (const list of [rows, loneRows]) {
      const records = list.map((embedding) => ({ embedding }));
      expect(readField(records)).toEqual(twice);
      expect(new RecordEncoder().fitTransform(records).to2DArray()).toEqual(expected);
    }
  });
});

it("RecordEncoder keeps a plain tensor's parts, and reads its halves as numbers", () => {
  const records = [...new Tensor('float16', HALVES, [2, 3])].map(({ type, dims, data }) => ({
    embedding: { type, dims, data },
  }));
  expect(new RecordEncoder({ columns: ['embedding.data*'] }).fitTransform(records).to2DArray()).toEqual(
    REALS,
  );
});

it('a tensor of one dimension is a list of classes, unless a number would round one', () => {
  const fit = (...classes) =>
    new KNeighborsClassifier().fit(REALS, new Tensor('int64', BigInt64Array.from(classes), [2]));
  expect(fit(7n, 4n).predict(REALS)).toEqual([7, 4]);
  expect(() => fit(1n, 2n ** 60n + 1n)).toThrow(/row 1 has 1152921504606846977n/);
});

it.each([
  [new Tensor('int4', new Uint8Array(3), [2, 3]), /X is a tensor of the type 'int4', which cannot be read/],
  [new Tensor('float8e4m3fn', new Uint8Array(6), [2, 3]), /'float8e4m3fn', which cannot be read/],
  [[new Tensor('uint4', new Uint8Array(1), [1])], /X, at row 0, is a tensor of the type 'uint4'/],
  [new Tensor('string', ['a', 'b'], [1, 2]), /must hold numbers, but has 'a' at row 0, column 0/],
  [
    new Tensor('float32', undefined, [2, 3]),
    /X is a tensor whose data cannot be read. The tensor is disposed/,
  ],
  [new Tensor('float16', Uint16Array.of(0, 0x7c00), [1, 2]), /has Infinity at row 0, column 1/],
  [
    [new Tensor('float16', HALVES, [6]), new Tensor('float16', HALVES, [2, 3])],
    /at row 1, must be .* but has dims \[2, 3\]/,
  ],
  [[new Tensor('float16', HALVES, [6]), new Tensor('float16', HALVES.slice(1), [5])], /ragged: row 1 has 5/],
])('a tensor that cannot be read is refused with its cause (case %#)', (X, message) => {
  expect(() => read(X)).toThrow(
    expect.objectContaining({ name: 'OrtholearnError', message: expect.stringMatching(message) }),
  );
});
