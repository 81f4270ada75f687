// Looks for rows in a saved file, by its bytes alone and without the library's reader.

const ARRAY_TYPES = {
  F64: Float64Array,
  F32: Float32Array,
  I32: Int32Array,
  U32: Uint32Array,
  I16: Int16Array,
  U16: Uint16Array,
  I8: Int8Array,
  U8: Uint8Array,
};
/** A shorter run of numbers could match by chance. */
const LEAST_LENGTH = 10;

export const numbersInText = (text) => (text.match(/-?\d+(\.\d+)?(e[+-]?\d+)?/g) ?? []).map(Number);

/** A model file's header as text, its metadata, and its arrays by name. */
export function parseModelFile(file) {
  const bytes = Buffer.from(file);
  const start = 8 + Number(bytes.readBigUInt64LE(0));
  const text = bytes.toString('utf8', 8, start);
  const { __metadata__: metadata, ...entries } = JSON.parse(text);
  const arrays = Object.entries(entries).map(([name, { dtype, shape, data_offsets: offsets }]) => {
    const { buffer } = new Uint8Array(bytes.subarray(start + offsets[0], start + offsets[1]));
    return [name, { shape, values: Array.from(new ARRAY_TYPES[dtype](buffer)) }];
  });
  return { text, metadata, arrays: Object.fromEntries(arrays), arrayBytes: bytes.length - start };
}

/** Every run of numbers in a model file: those of its header, and each array by rows and by columns. */
export function numbersInModel(file) {
  const { text, arrays } = parseModelFile(file);
  const runs = Object.values(arrays).flatMap(({ shape: [rows, columns], values }) =>
    columns ? [values, values.map((_, i) => values[(i % rows) * columns + Math.floor(i / rows)])] : [values],
  );
  return [numbersInText(text), ...runs];
}

/** Whether some stretch of the run is a × pattern + b, for any a but 0. */
function hasScaled(run, pattern) {
  const other = pattern.findIndex((value) => value !== pattern[0]);
  if (pattern.length < LEAST_LENGTH || other < 0) return false;
  for (let at = 0; at + pattern.length <= run.length; at++) {
    const factor = (run[at + other] - run[at]) / (pattern[other] - pattern[0]);
    const matches = (value, i) =>
      Math.abs(run[at + i] - run[at] - factor * (value - pattern[0])) < 1e-4 * Math.abs(factor);
    if (pattern.every(matches)) return true;
  }
  return false;
}

/** How many of the rows stand in the runs, whole or as their non-zeros, at any scale and offset. */
export const countRows = (runs, rows) =>
  rows.filter((row) =>
    [row, row.filter(Boolean)].some((pattern) => runs.some((run) => hasScaled(run, pattern))),
  ).length;
