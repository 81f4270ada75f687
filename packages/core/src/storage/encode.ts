// Turns estimators and data into a JSON tree beside named arrays. A node with a "$" key is a tagged value.
import { DenseMatrix, type Matrix, OrtholearnError, SparseMatrix } from '@ortholearn/linalg';
import { AbstractMatrix } from 'ml-matrix';
import { Configurable, type Snapshot } from '../configurable.ts';
import { type ColumnKind, columnInfoOf } from '../input/columns.ts';
import { ItemList } from '../input/items.ts';
import { show } from '../platform.ts';
import { isBuiltIn } from '../step.ts';
import { warnOfUnsavedField } from '../subclass-options.ts';
import { FROM_OPTIONS, SNAPSHOT } from '../symbols.ts';
import { hasMethod, isPlainObject } from '../values.ts';
import { type BuiltInClass, type Registration, registrationOf, savedNameOf } from './registry.ts';
import { type NamedArray, type StoredArray, dtypeOf } from './safetensors.ts';
import { UnsavedScorer, withoutUnregistered } from './unsaved-scorer.ts';

export const MAX_DEPTH = 200;

/** A user's class takes part through `getParams`, and once fitted through `getState` and `setState`. */
export interface UserObject {
  getParams(): object;
  getState(): unknown;
  setState(state: unknown): unknown;
}

export interface EncodeOptions {
  /** A model keeps what was learned; workers are sent settings alone, and threads import users' modules by address. */
  purpose: 'model' | 'thread' | 'cluster';
  /**
   * Given for a hash, it stands in for a class or a function that is not registered. A hash also leaves out the
   * options at their defaults, so that it stays the same when a later release adds one.
   */
  describeUnknown?: (value: object) => unknown;
  /** Changes a hash when a later release changes an object's results. 0 leaves it as it was. */
  revisionOf?: (value: object) => number;
}

/** A matrix of this many ranks or pixels is saved as bytes, in an eighth of the room. */
const LEAST_PACKED = 10_000;

function asBytes(values: Float64Array): StoredArray | undefined {
  if (values.every((value) => Object.is(value, value & 255))) return new Uint8Array(values);
  return values.every((value) => Object.is(value, (value << 24) >> 24)) ? new Int8Array(values) : undefined;
}

/** Parts of a path that say nothing to a reader of the arrays' names. */
const SILENT_KEYS = new Set(['options', 'fitted', 'state', 'solution']);

export class Encoder {
  readonly arrays = new Map<string, NamedArray>();
  /** The users' classes and scorers that the tree names. */
  readonly used = new Set<Registration>();
  readonly #names = new Map<StoredArray, string>();
  readonly #options: EncodeOptions;

  constructor(options: EncodeOptions) {
    this.#options = options;
  }

  encode(value: unknown, path: readonly string[] = []): unknown {
    if (path.length > MAX_DEPTH)
      throw this.#refuse(path.slice(0, 8), 'it refers to itself, or is nested too deeply');
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'number')
      return Number.isFinite(value) && !Object.is(value, -0)
        ? value
        : { $: 'number', text: Object.is(value, -0) ? '-0' : String(value) };
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'bigint') return { $: 'bigint', text: String(value) };
    const { describeUnknown, revisionOf } = this.#options;
    if (typeof value !== 'object' && typeof value !== 'function') {
      if (describeUnknown) return describeUnknown([value]);
      throw this.#refuse(path, `it is a ${typeof value}`);
    }

    if (Array.isArray(value))
      return Array.from(value, (item, i) =>
        this.encode(item, typeof item === 'object' ? [...path, String(i)] : path),
      );
    if (value instanceof ItemList) return { $: 'items', items: this.encode(value.items, path) };
    if (value instanceof UnsavedScorer) return { $: 'unsaved', name: value.name };
    if (value instanceof Date) return { $: 'date', time: this.encode(value.getTime()) };
    if (value instanceof Map || value instanceof Set)
      return { $: value instanceof Map ? 'map' : 'set', entries: this.encode([...value], path) };
    if (dtypeOf(value))
      return { $: 'array', name: this.#store(value as StoredArray, path, [(value as StoredArray).length]) };
    if (value instanceof SparseMatrix) {
      const { rows, columns, rowStarts, columnIndices, nonZeros } = value;
      return {
        $: 'sparse',
        rows,
        columns,
        entries: this.encode({ rowStarts, columnIndices, nonZeros }, path),
        kinds: this.#kindsOf(value),
      };
    }
    if (AbstractMatrix.isMatrix(value)) {
      const data = value instanceof DenseMatrix ? value.data : Float64Array.from(value.to1DArray());
      const isLarge = this.#options.purpose === 'model' && data.length >= LEAST_PACKED;
      const bytes = isLarge ? asBytes(data) : undefined;
      if (bytes) return { $: 'bytes', name: this.#store(bytes, path, [value.rows, value.columns]) };
      return {
        $: 'dense',
        name: this.#store(data, path, [value.rows, value.columns]),
        kinds: this.#kindsOf(value),
      };
    }
    // A scorer, or a step written as an object literal.
    const holdsCode =
      typeof value === 'function' ||
      (isPlainObject(value) && (hasMethod(value, 'score') || hasMethod(value, 'fit')));
    const isOpaque = describeUnknown && !isPlainObject(value) && !hasMethod(value, 'getParams');
    const revision = revisionOf?.(value) || undefined;
    if (registrationOf(value) || holdsCode || isOpaque)
      return { $: 'registered', name: this.#nameOf(value, path), revision };
    return isPlainObject(value)
      ? this.#encodeRecord(value, path)
      : { ...this.#encodeInstance(value, path), revision };
  }

  /** For workers: each kind of column with the length of its run, and the dates. Model files and hashes leave them out. */
  #kindsOf(matrix: object): [runs: [ColumnKind, number][], dateColumns: readonly number[]] | undefined {
    const { purpose, describeUnknown } = this.#options;
    const info = purpose === 'model' || describeUnknown ? undefined : columnInfoOf(matrix as Matrix);
    if (!info) return undefined;
    const runs: [ColumnKind, number][] = [];
    info.kinds.forEach((kind, column, kinds) => {
      if (kind === kinds[column - 1]) runs[runs.length - 1][1]++;
      else runs.push([kind, 1]);
    });
    return [runs, info.dateColumns ?? []];
  }

  #encodeRecord(record: object, path: readonly string[]): unknown {
    const entries = Object.entries(record).map(([key, part]): [string, unknown] => [
      key,
      this.encode(part, [...path, key]),
    ]);
    return Object.hasOwn(record, '$') ? { $: 'record', entries } : Object.fromEntries(entries);
  }

  #encodeInstance(value: object, path: readonly string[]): object {
    const type = this.#nameOf(value.constructor, path);
    const [keepsFit, isHash] = [
      this.#options.purpose === 'model',
      this.#options.describeUnknown !== undefined,
    ];
    const snapshot =
      value instanceof Configurable
        ? value[SNAPSHOT]()
        : this.#snapshotOf(value as UserObject, path, keepsFit);
    const { options, fitted, defaulted = [] } = snapshot;
    if (value instanceof Configurable && !isBuiltIn(value) && !isHash)
      warnOfUnsavedField(
        value,
        () => (value.constructor as typeof Configurable)[FROM_OPTIONS](options) as object,
      );
    const isSavedSearch = keepsFit && isBuiltIn(value) && 'scoring' in options;
    const all = isSavedSearch ? { ...options, scoring: withoutUnregistered(options.scoring) } : options;
    const kept = Object.entries(all).filter(([name]) => !(isHash && defaulted.includes(name)));
    return {
      $: 'object',
      type,
      options: this.#encodeRecord(Object.fromEntries(kept), [...path, 'options']),
      fitted: keepsFit && fitted !== undefined ? this.encode(fitted, [...path, 'fitted']) : undefined,
    };
  }

  #snapshotOf(user: UserObject, path: readonly string[], keepsFit: boolean): Snapshot {
    const hasFit = keepsFit && hasMethod(user, 'fit');
    const lacking = ['getParams', ...(hasFit ? ['getState', 'setState'] : [])].filter(
      (method) => !hasMethod(user, method),
    );
    if (lacking.length > 0)
      throw this.#refuse(path, `${user.constructor.name} has no ${lacking.join(' or ')} method`);
    const options = Object.fromEntries(
      Object.entries(user.getParams()).filter(([key]) => !key.includes('__')),
    );
    return { options, fitted: hasFit ? user.getState() : undefined };
  }

  #nameOf(value: object, path: readonly string[]): unknown {
    const registration = registrationOf(value);
    const { purpose, describeUnknown } = this.#options;
    if (Object.hasOwn(value, 'builtInName')) return savedNameOf(value as BuiltInClass);
    if (describeUnknown) return describeUnknown(value);
    if (registration && (purpose !== 'thread' || registration.module)) {
      this.used.add(registration);
      return registration.name;
    }
    const call =
      purpose !== 'thread'
        ? 'register()'
        : 'register(…, { module: import.meta.url }), in a module of its own';
    throw this.#refuse(
      path,
      `${show((value as { name?: unknown }).name ?? value)} must first be passed to ${call}`,
    );
  }

  #store(values: StoredArray, path: readonly string[], shape: number[]): string {
    const known = this.#names.get(values);
    if (known !== undefined && this.arrays.get(known)?.shape.join() === shape.join()) return known;
    let name = readablePath(path) || 'values';
    while (this.arrays.has(name) || name.startsWith('__') || /^\d+$/.test(name)) name = `x${name}`;
    this.arrays.set(name, { values, shape });
    this.#names.set(values, name);
    return name;
  }

  #refuse(path: readonly string[], fault: string): OrtholearnError {
    const place = path.length > 0 ? show(readablePath(path)) : 'the object';
    return this.#options.purpose === 'model'
      ? new OrtholearnError('UNKNOWN_STEP', `Cannot save ${place}: ${fault}.`)
      : new OrtholearnError('NOT_TRANSFERABLE', `Cannot send ${place} to a worker: ${fault}.`);
  }
}

function readablePath(path: readonly string[]): string {
  return path.filter((key, i) => !SILENT_KEYS.has(key) || i === path.length - 1).join('.');
}
