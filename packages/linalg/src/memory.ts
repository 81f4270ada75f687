import { OrtholearnError } from './errors.ts';
import { MAX_ARRAY_LENGTH, addressSpace, memoryLimit } from './platform.ts';

/** Sizes below this are not worth a look at the machine. */
const ALWAYS_FITS = 2 ** 26;

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** The error for `bytes` that the runtime would not give, to an array or to WebAssembly. */
export function allocationError(bytes: number, cause: RangeError): OrtholearnError {
  const space = addressSpace();
  const limit = space
    ? `the process's address space is limited to ${formatBytes(space.limit)}. Raise that limit (ulimit -v)`
    : 'the system has no more to give. Free some memory, or use fewer rows or columns';
  const guards = space?.guardedBytes
    ? `, or set NODE_OPTIONS=--disable-wasm-trap-handler, without which Node reserves ${formatBytes(space.guardedBytes)} for each WebAssembly memory`
    : '';
  const message = `Cannot get ${formatBytes(bytes)} of memory: ${limit}${guards}.`;
  return new OrtholearnError('LIMIT_EXCEEDED', message, { cause });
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
  try {
    return new Float64Array(length);
  } catch (cause) {
    throw cause instanceof RangeError && length >= 0 ? allocationError(length * 8, cause) : cause;
  }
}
