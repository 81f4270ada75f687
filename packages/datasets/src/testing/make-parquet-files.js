// Writes formats/expected.json as Parquet, by DuckDB and by Arrow's Rust writer. Run it from a folder where
// @duckdb/node-api, parquet-wasm and apache-arrow are installed.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(path.resolve('any.js'));
const [duckdb, arrow, parquet] = ['@duckdb/node-api', 'apache-arrow', 'parquet-wasm/node'].map((name) =>
  require(name),
);
const inFolder = (name) => path.join(import.meta.dirname, 'formats', name);
const { X, Y, names } = JSON.parse(readFileSync(inFolder('expected.json'), 'utf8'));

const connection = await (await duckdb.DuckDBInstance.create()).connect();
const write = (name, columns, options) =>
  connection.run(
    `COPY (SELECT ${columns} FROM '${inFolder('records.json')}') TO '${inFolder(name)}' (FORMAT parquet, ${options})`,
  );
for (const codec of ['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'])
  await write(`${codec}.parquet`, '[a, b, c] AS embedding, tags', `COMPRESSION ${codec}`);
await write(
  'structs.parquet',
  "a::DECIMAL(9, 3) AS a, {'b': b::FLOAT, 'c': c} AS size, '\\xff\\x00'::BLOB AS image, list_transform(tags, t -> {'name': t}) AS tags",
  'PARQUET_VERSION v2',
);

// As Hugging Face stores a set: labels as their numbers, with their names in the metadata.
const listOf = (type) => new arrow.List(new arrow.Field('item', type, true));
const table = new arrow.Table({
  embedding: arrow.vectorFromArray(
    X,
    new arrow.FixedSizeList(3, new arrow.Field('item', new arrow.Float32(), true)),
  ),
  tags: arrow.vectorFromArray(
    Y.map((row) => row.flatMap((isOn, label) => (isOn ? BigInt(label) : []))),
    listOf(new arrow.Int64()),
  ),
});
const described = {
  info: { features: { tags: { feature: { names, _type: 'ClassLabel' }, _type: 'Sequence' } } },
};
for (const [name, metadata] of [
  ['label-numbers.parquet', []],
  ['hugging-face.parquet', [['huggingface', JSON.stringify(described)]]],
]) {
  const properties = new parquet.WriterPropertiesBuilder()
    .setCompression(parquet.Compression.SNAPPY)
    .setMaxRowGroupSize(5)
    .setKeyValueMetadata(new Map(metadata))
    .build();
  writeFileSync(
    inFolder(name),
    parquet.writeParquet(parquet.Table.fromIPCStream(arrow.tableToIPC(table, 'stream')), properties),
  );
}
