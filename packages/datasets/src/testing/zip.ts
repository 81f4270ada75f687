import { crc32, deflateRawSync } from 'node:zlib';

/** A zip archive, by PKWARE's APPNOTE. `declared` gives a false size for every entry. */
export function zipOf(files: Record<string, string | Buffer>, declared?: number) {
  const [entries, directory]: Buffer[][] = [[], []];
  let offset = 0;
  const numbers = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  for (const [name, content] of Object.entries(files)) {
    const stored = deflateRawSync(content);
    const sizes = numbers(crc32(content), stored.length, declared ?? Buffer.byteLength(content), name.length);
    const described = Buffer.concat([Buffer.from([20, 0, 0, 0, 8, 0, 0, 0, 0, 0]), sizes]);
    entries.push(Buffer.concat([Buffer.from('PK\x03\x04'), described, Buffer.from(name), stored]));
    directory.push(
      Buffer.concat([
        Buffer.from('PK\x01\x02\x14\0'),
        described,
        Buffer.alloc(10),
        numbers(offset),
        Buffer.from(name),
      ]),
    );
    offset += entries[entries.length - 1].length;
  }
  const listed = Buffer.concat(directory);
  const end = Buffer.concat([
    Buffer.from('PK\x05\x06'),
    numbers(0, entries.length * 0x10001, listed.length, offset),
    Buffer.alloc(2),
  ]);
  return Buffer.concat([...entries, listed, end]);
}
