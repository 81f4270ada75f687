// The inverse of encode.ts. It builds only registered classes, and evaluates nothing from the tree.
import { type CompressedRows, DenseMatrix, type Matrix, SparseMatrix } from '@ortholearn/linalg';
import { Configurable } from '../configurable.ts';
import { type ColumnKind, withColumnInfo } from '../input/columns.ts';
import { ItemList } from '../input/items.ts';
import { lazyColumnInfo } from '../input/kept-columns.ts';
import { show } from '../platform.ts';
import { FROM_OPTIONS, RESTORE } from '../symbols.ts';
import { isPlainObject } from '../values.ts';
import { MAX_DEPTH, type UserObject } from './encode.ts';
import { type BuiltInClass, savedAs } from './registry.ts';
import { type NamedArray, invalidModel } from './safetensors.ts';
import { standInFor } from './unsaved-scorer.ts';

function build(type: object, options: unknown, fitted: unknown): unknown {
  if (typeof type !== 'function' || !isPlainObject(options))
    throw invalidModel('an object has no class or no options');
  if (type.prototype instanceof Configurable) {
    const object = (type as typeof Configurable)[FROM_OPTIONS](options) as Configurable<object>;
    object[RESTORE]({ options, fitted });
    return object;
  }
  const object = new (type as new (options: object) => UserObject)(options);
  if (fitted !== undefined) object.setState(fitted);
  return object;
}

function withKinds(matrix: Matrix, described: unknown): Matrix {
  if (!described) return matrix;
  const [runs, dateColumns] = described as [[ColumnKind, number][], number[]];
  const kindsOf = (): ColumnKind[] => runs.flatMap(([kind, length]) => Array<ColumnKind>(length).fill(kind));
  return withColumnInfo(matrix, lazyColumnInfo(kindsOf, undefined, dateColumns));
}

export function decode(
  node: unknown,
  arrays: ReadonlyMap<string, NamedArray>,
  builtIns: readonly BuiltInClass[],
  depth = 0,
): unknown {
  if (depth > 2 * MAX_DEPTH) throw invalidModel('it is nested too deeply');
  const inner = (part: unknown): unknown => decode(part, arrays, builtIns, depth + 1);
  const recordOf = (entries: [string, unknown][]): object =>
    Object.fromEntries(entries.map(([key, part]) => [key, inner(part)]));
  if (Array.isArray(node)) return node.map(inner);
  if (!isPlainObject(node)) return node;

  const namedArray = (): NamedArray => {
    const array = arrays.get(node.name as string);
    if (array === undefined) throw invalidModel(`it lacks the array ${show(node.name)}`);
    return array;
  };
  switch (node.$) {
    case undefined:
      return recordOf(Object.entries(node));
    case 'record':
      return recordOf(node.entries as [string, unknown][]);
    case 'undefined':
      return undefined;
    case 'number':
      return Number(node.text);
    case 'bigint':
      return BigInt(node.text as string);
    case 'date':
      return new Date(inner(node.time) as number);
    case 'map':
      return new Map(inner(node.entries) as [unknown, unknown][]);
    case 'set':
      return new Set(inner(node.entries) as unknown[]);
    case 'items':
      return new ItemList(inner(node.items) as unknown[]);
    case 'array':
      return namedArray().values;
    case 'dense': {
      const { values, shape } = namedArray();
      if (!(values instanceof Float64Array))
        throw invalidModel(`the matrix ${show(node.name)} is not float64`);
      return withKinds(new DenseMatrix(shape[0], shape[1], values), node.kinds);
    }
    case 'bytes': {
      const { values, shape } = namedArray();
      return new DenseMatrix(shape[0], shape[1], new Float64Array(values));
    }
    case 'sparse':
      return withKinds(
        new SparseMatrix(node.rows as number, node.columns as number, inner(node.entries) as CompressedRows),
        node.kinds,
      );
    case 'registered':
      return savedAs(String(node.name), builtIns);
    case 'unsaved':
      return standInFor(String(node.name));
    case 'object': {
      const fitted = inner(node.fitted);
      return build(savedAs(String(node.type), builtIns, fitted), inner(node.options), fitted);
    }
    default:
      throw invalidModel(`it holds a value of the unknown kind ${show(node.$)}`);
  }
}
