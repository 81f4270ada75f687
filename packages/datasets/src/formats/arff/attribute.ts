import { normalized, show } from '@ortholearn/core';
import {
  type Cell,
  type Column,
  hasTooManyDigits,
  isMissing,
  plainNumber,
  showSome,
  truthOf,
} from '@ortholearn/tables';
import type { Escapes } from './escapes.ts';

/** Checks the values of one attribute against its declared type. */
export class Attribute {
  readonly column: Column;
  /** What a sparse row means by leaving the attribute out. */
  readonly omitted: Cell;
  readonly takesAnyNumber: boolean;
  readonly #isNumeric: boolean;
  readonly #nominal?: Map<string, Cell>;
  readonly #escapes: Escapes;

  constructor(column: Column, escapes: Escapes) {
    const { declared, use } = column;
    this.column = column;
    this.#escapes = escapes;
    this.#isNumeric = declared === 'numeric' && !use.isText && use.role !== 'ignored';
    this.takesAnyNumber = this.#isNumeric && use.role !== 'target';
    if (typeof declared === 'object') {
      const cells = nominalCells(
        declared.map((value) => escapes.spelling(value, use.isKnown)),
        column,
      );
      this.#nominal = new Map(declared.map((value, i) => [value, cells[i]]));
      this.omitted = cells.at(0) ?? NaN;
    } else {
      this.omitted = declared === 'numeric' ? 0 : NaN;
    }
  }

  /** Undefined if the declared type does not allow the value. */
  cellOf(value: string): Cell | undefined {
    if (this.#nominal) return this.#nominal.get(value) ?? this.#nominal.get(normalized(value));
    const text = this.#escapes.spelling(value, this.column.use.isKnown);
    if (!this.#isNumeric || (this.column.use.role === 'target' && hasTooManyDigits(text))) return text;
    const number = plainNumber(text);
    return Number.isNaN(number) && !isMissing(text) ? undefined : number;
  }

  faultOf(value: string): string {
    const allowed = this.#nominal
      ? `among the declared values (${showSome([...this.#nominal.keys()])})`
      : 'a finite number';
    return `${show(value)} is not ${allowed}.`;
  }
}

function nominalCells(values: readonly string[], { use }: Column): readonly Cell[] {
  if (use.isText) return values;
  const truths = values.map(truthOf);
  // As 0, a label's 'no' or -1 takes no room in a sparse file.
  if (use.role === 'label' && values.length === 2 && !truths.includes(undefined)) {
    return truths.map((truth) => (truth === 1 ? 1 : 0));
  }
  const numbers = values.map((value) => plainNumber(value));
  return numbers.includes(NaN) || (use.role === 'target' && values.some(hasTooManyDigits)) ? values : numbers;
}
