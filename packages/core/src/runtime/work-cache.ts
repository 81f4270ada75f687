// Where shared work is kept, and how its keys are made. See shared-work.ts.
import { isMatrix } from '@ortholearn/linalg';
import { SNAPSHOT } from '../symbols.ts';
import { isPlainObject } from '../values.ts';
import { type Cost, CostLedger } from './cost-ledger.ts';
import type { Work } from './work.ts';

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
