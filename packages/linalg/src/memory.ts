import { OrtholearnError } from './errors.ts';
import { MAX_ARRAY_LENGTH, memoryLimit } from './platform.ts';

/** Sizes below this are not worth a look at the machine. */
const ALWAYS_FITS = 2 ** 26;

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** Refuses a job that cannot fit, with its size, before any of it is allocated. */
export function requireMemory(bytes: number, job: string, advice?: string): void {
  if (bytes <= ALWAYS_FITS || bytes <= memoryLimit()) return;
  throw new OrtholearnError(
    'LIMIT_EXCEEDED',
    `${job} needs about ${formatBytes(bytes)} of memory, but this machine has ${formatBytes(memoryLimit())}.${advice ? ` ${advice}` : ''}`,
  );
}

export function allocateFloats(rows: number, columns: number): Float64Array {
  const length = rows * columns;
  if (length * 8 > ALWAYS_FITS) {
    const job = `A dense ${rows} × ${columns} matrix`;
    requireMemory(length * 8, job);
    if (length > MAX_ARRAY_LENGTH) {
      throw new OrtholearnError(
        'LIMIT_EXCEEDED',
        `${job} (${formatBytes(length * 8)}) is more than one array holds.`,
      );
    }
  }
  return new Float64Array(length);
}
