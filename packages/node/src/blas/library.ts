import { OrtholearnError } from '@ortholearn/linalg';
import { coreQuota } from '../platform/cores.ts';
import { installedPackages } from '../platform/installed.ts';

/** A string is a Fortran flag, a number an integer; arrays are passed in place. */
export type Argument = string | number | Float64Array | BigInt64Array;
export type Routine = (...parameters: Argument[]) => void;

/** The routines that the backend calls, with the counts of their parameters and of the flags among those. */
const ROUTINES = {
  dgemm: [13, 2],
  dsyrk: [10, 2],
  dsyevd: [11, 2],
  dgeqrf: [8, 0],
  dorgqr: [9, 0],
  dgesdd: [14, 1],
} as const;
export type Library = Record<keyof typeof ROUTINES, Routine>;

interface Koffi {
  load(path: string): {
    func(name: string, result: string, parameters: string[]): (...values: unknown[]) => unknown;
  };
}

function candidates(): string[] {
  if (process.env.ORTHOLEARN_BLAS) return [process.env.ORTHOLEARN_BLAS];
  if (process.platform === 'darwin') return ['/System/Library/Frameworks/Accelerate.framework/Accelerate'];
  return process.platform === 'win32'
    ? ['libopenblas.dll', 'openblas.dll']
    : ['libopenblas.so.0', 'libopenblas.so'];
}

/**
 * A library's integers have 32 or 64 bits, and its names do not tell which. Ours all have 64, which suits
 * both: the low half comes first in memory, and a 32-bit library reads and writes only that.
 */
function byReference(value: Argument): ArrayBufferView {
  if (typeof value === 'string') return Uint8Array.of(value.charCodeAt(0), 0);
  return typeof value === 'number' ? BigInt64Array.of(BigInt(value)) : value;
}

function bind(library: ReturnType<Koffi['load']>): Library {
  const entries = Object.entries(ROUTINES).map(([name, [count, flags]]): [string, Routine] => {
    // Fortran takes everything by reference, and then the length of each flag.
    const call = library.func(`${name}_`, 'void', [
      ...Array<string>(count).fill('void *'),
      ...Array<string>(flags).fill('size_t'),
    ]);
    const lengths = Array<number>(flags).fill(1);
    return [name, (...parameters) => call(...parameters.map(byReference), ...lengths)];
  });
  return Object.fromEntries(entries) as Library;
}

const THREAD_VARIABLES = ['OPENBLAS_NUM_THREADS', 'GOTO_NUM_THREADS', 'OMP_NUM_THREADS'];

/** OpenBLAS starts a thread for each core of the host, whatever a container's quota. A user's own count stands. */
function keepWithinQuota(library: ReturnType<Koffi['load']>): void {
  if (THREAD_VARIABLES.some((name) => process.env[name])) return;
  try {
    const [threads, quota] = [library.func('openblas_get_num_threads', 'int', [])() as number, coreQuota()];
    if (quota < threads) library.func('openblas_set_num_threads', 'void', ['int'])(quota);
  } catch {
    // Other libraries have no such functions.
  }
}

export function loadLibrary(): Library {
  let koffi: Koffi;
  try {
    koffi = installedPackages()('koffi') as Koffi;
  } catch (cause) {
    throw new OrtholearnError(
      'BACKEND_UNAVAILABLE',
      'The blas backend needs the koffi package: npm install koffi',
      { cause },
    );
  }
  let cause: unknown;
  for (const path of candidates()) {
    try {
      const library = koffi.load(path);
      keepWithinQuota(library);
      return bind(library);
    } catch (error) {
      cause = error;
    }
  }
  throw new OrtholearnError(
    'BACKEND_UNAVAILABLE',
    `The blas backend found no BLAS and LAPACK in ${candidates().join(' or ')}. Install OpenBLAS (on Debian, libopenblas0-pthread), or set ORTHOLEARN_BLAS to its path.`,
    { cause },
  );
}
