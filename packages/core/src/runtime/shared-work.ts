// How a search avoids doing work twice. An estimator wraps a pure computation in `shared`, naming all
// that it depends on. Outside a search that simply runs it; inside, equal keys get the same result.
// Objects count by identity, which chains: a shared step's output is the same object each time, so what is
// computed from it is shared too. That is sound because our code never changes its input or a fitted step.
// A user's code may, so it runs without the cache and on copies: see user-code.ts.
import { isMatrix } from '@ortholearn/linalg';
import { isPlainObject } from '../options.ts';
import { SNAPSHOT } from '../symbols.ts';
import { Ambient } from './ambient.ts';
import { type Cost, CostLedger } from './cost-ledger.ts';
import { type Work, resultOf } from './work.ts';

interface Entry {
  value: unknown;
  bytes: number;
  extent: number;
  /** The milliseconds that it took. */
  cost: number;
  /** Its own cost, and those of the shared results that it was computed from. */
  costs: Set<Cost>;
  usedAt: number;
}

/** About what an entry weighs beside its arrays. */
const ENTRY_BYTES = 200;

const identities = new WeakMap<object, string>();
let nextIdentity = 0;

/** A string that is equal for equal primitives and for the same object. */
export function identityOf(value: unknown): string {
  if (Object(value) !== value) return `${typeof value}:${JSON.stringify(String(value))}`;
  if (!identities.has(value as object)) identities.set(value as object, `#${nextIdentity++}`);
  return identities.get(value as object) as string;
}

/**
 * Gives computed data its key as its identity. A large matrix can then be dropped and computed again
 * without orphaning the costly results that are keyed on it.
 */
function nameAfter(key: string, value: unknown): void {
  const parts: unknown[] = isMatrix(value)
    ? [value]
    : Array.isArray(value) || isPlainObject(value)
      ? Object.values(value)
      : [];
  if (parts.length === 0 || !parts.every(isMatrix)) return;
  parts.forEach((part, i) => identities.set(part, `(${key} ${i})`));
  identities.set(value as object, `(${key})`);
}

/** The bytes of the typed arrays and texts within a value, which is nearly all that it weighs. */
export function bytesOf(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value === 'string') return 2 * value.length;
  if (typeof value !== 'object' || value === null) return 8;
  if (seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const parts = SNAPSHOT in value ? [(value[SNAPSHOT] as () => unknown)()] : Object.values(value);
  return parts.reduce<number>((sum, part) => sum + bytesOf(part, seen), 0);
}

const activeCache = new Ambient<WorkCache>();

/** Results of shared work, within a budget. What is large, quick to redo and long unused is dropped first. */
export class WorkCache {
  readonly ledger = new CostLedger();
  readonly #entries = new Map<string, Entry>();
  readonly #budget: number;
  #bytes = 0;
  #fetches = 0;

  constructor(budgetBytes: number) {
    this.#budget = budgetBytes;
  }

  get bytes(): number {
    return this.#bytes;
  }

  *fetch<T>(inputs: readonly unknown[], extent: number, compute: () => Work<T>): Work<T> {
    const key = inputs.map(identityOf).join();
    const known = this.#entries.get(key);
    if (known !== undefined && known.extent >= extent) {
      known.usedAt = this.#fetches++;
      this.ledger.use(known.costs);
      return known.value as T;
    }
    const began = performance.now();
    const close = this.ledger.open();
    const value = yield* compute();
    const cost = performance.now() - began;
    const costs = close(cost);
    if (!inputs.includes(value)) nameAfter(key, value);
    const bytes = ENTRY_BYTES + key.length + bytesOf(value);
    if (bytes > this.#budget) return value;
    this.#remove(key);
    if (this.#bytes + bytes > this.#budget) this.#shrinkTo(0.9 * (this.#budget - bytes));
    this.#entries.set(key, { value, extent, bytes, cost, costs, usedAt: this.#fetches++ });
    this.#bytes += bytes;
    return value;
  }

  clear(): void {
    this.#entries.clear();
    this.#bytes = 0;
  }

  #shrinkTo(bytes: number): void {
    const worthOf = (entry: Entry): number => entry.cost / entry.bytes / (this.#fetches - entry.usedAt);
    for (const [key] of [...this.#entries].sort(([, a], [, b]) => worthOf(a) - worthOf(b))) {
      if (this.#bytes <= bytes) return;
      this.#remove(key);
    }
  }

  #remove(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}

export const isSharing = (): boolean => activeCache.value !== undefined;

/** With no cache, `work` shares nothing. */
export function withWorkCache<T>(cache: WorkCache | undefined, work: () => T): T {
  return activeCache.with(cache, work);
}

/** The result must be treated as read-only. */
export function shared<T>(key: readonly unknown[], compute: () => T): T {
  return sharedUpTo(key, 0, compute);
}

/** For results that nest, as the 15 nearest neighbours hold the 9 nearest: one of a larger `extent` may be returned. */
export function sharedUpTo<T>(key: readonly unknown[], extent: number, compute: () => T): T {
  const cache = activeCache.value;
  return cache ? (cache.fetch(key, extent, () => resultOf(compute())).next().value as T) : compute();
}

/** For work that may wait. The key is made only in a search, since making it takes time. */
export function sharedWork<T>(keyOf: () => readonly unknown[], compute: () => Work<T>): Work<T> {
  return activeCache.value?.fetch(keyOf(), 0, compute) ?? compute();
}
