// How a search avoids doing work twice. An estimator wraps a pure computation in `shared`, naming all
// that it depends on. Outside a search that simply runs it; inside, equal keys get the same result.
// Objects count by identity, which is sound because nothing in a search changes its input, and which
// chains: a shared step's output is the same object each time, so what is computed from it is shared too.
import { SNAPSHOT } from './symbols.ts';

interface Entry {
  value: unknown;
  bytes: number;
  extent: number;
}

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** A string that is equal for equal primitives and for the same object. */
export function identityOf(value: unknown): string {
  if (Object(value) !== value) return `${typeof value}:${JSON.stringify(String(value))}`;
  if (!identities.has(value as object)) identities.set(value as object, nextIdentity++);
  return `#${identities.get(value as object)}`;
}

/** The bytes of the typed arrays within a value, which is nearly all that it weighs. */
export function bytesOf(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== 'object' || value === null) return 8;
  if (seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const parts = SNAPSHOT in value ? [(value[SNAPSHOT] as () => unknown)()] : Object.values(value);
  return parts.reduce<number>((sum, part) => sum + bytesOf(part, seen), 0);
}

let active: WorkCache | undefined;

/** Results of shared work, the least recently used dropped first to stay within a budget. */
export class WorkCache {
  readonly #entries = new Map<string, Entry>();
  readonly #budget: number;
  #bytes = 0;

  constructor(budgetBytes: number) {
    this.#budget = budgetBytes;
  }

  get bytes(): number {
    return this.#bytes;
  }

  fetch(key: string, extent: number, compute: () => unknown): unknown {
    let entry = this.#entries.get(key);
    if (entry === undefined || entry.extent < extent) {
      const value = compute();
      entry = { value, extent, bytes: key.length + bytesOf(value) };
    }
    this.#remove(key);
    if (entry.bytes > this.#budget) return entry.value;
    this.#entries.set(key, entry);
    this.#bytes += entry.bytes;
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes <= this.#budget) break;
      this.#remove(oldest);
    }
    return entry.value;
  }

  #remove(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}

export function withWorkCache<T>(cache: WorkCache, work: () => T): T {
  const outer = active;
  active = cache;
  try {
    return work();
  } finally {
    active = outer;
  }
}

/** The result must be treated as read-only. */
export function shared<T>(key: readonly unknown[], compute: () => T): T {
  return sharedUpTo(key, 0, compute);
}

/** For results that nest, as the 15 nearest neighbours hold the 9 nearest: one of a larger `extent` may be returned. */
export function sharedUpTo<T>(key: readonly unknown[], extent: number, compute: () => T): T {
  return active ? (active.fetch(key.map(identityOf).join(), extent, compute) as T) : compute();
}
