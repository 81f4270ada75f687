import {
  ACCEPTS_ITEMS,
  type AnyData,
  type ColumnKind,
  Estimator,
  type FitOptions,
  type Fitted,
  ItemList,
  type OptionSpec,
  READER_OF_SCHEMA,
  RESTORE,
  REVISION,
  type RecordReader,
  SNAPSHOT,
  type Snapshot,
  type TargetInput,
  isPlainObject,
  warn,
  warnOfAbsentField,
} from '@ortholearn/core';
import type { Matrix } from '@ortholearn/linalg';
import { type ColumnChoice, ENCODE_OPTIONS, columnChoice } from '../options.ts';
import { featureKindsOf, featureNamesOf } from '../schema/feature-layout.ts';
import type { ReadTexts } from '../text/tfidf.ts';
import { CHOICES, FieldPlan } from './field-plan.ts';
import { asErrorsOf, requireItems, requireRecords } from './field-reader.ts';
import { type RecordEncoding, applyEncoding, isRecordEncoding, learnEncoding } from './record-encoding.ts';
import { readsCorrectedValue } from './revision.ts';
import { readerOfSchema } from './schema-reader.ts';
import type { Fields } from './table-of-records.ts';

/** The options of `RecordEncoder`. */
export interface RecordEncoderOptions {
  /** The only fields to encode, beside those of `text`. By default all but `id`. */
  columns: ColumnChoice | undefined;
  /** The fields to leave out. They may hold anything. */
  ignore: ColumnChoice | undefined;
  /** Fields whose values are categories exactly as typed, even where they look like numbers or dates. */
  categories: ColumnChoice | undefined;
  /** Fields of free text, to encode by sublinear TF-IDF of 1 to 2 words and of 2 to 5 characters. */
  text: ColumnChoice | undefined;
  /**
   * Whether a category that training never met is 0 in all its field's features, or an error.
   * @default 'zeros'
   */
  unseen: 'zeros' | 'error';
  /** The order of day, month and year in dates such as 01/02/2024. By default the dates must show it. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
}

const OPTIONS: OptionSpec<RecordEncoderOptions> = {
  columns: columnChoice,
  ignore: columnChoice,
  categories: columnChoice,
  text: columnChoice,
  unseen: { ...ENCODE_OPTIONS.unseen, default: 'zeros', afterFit: true },
  dateOrder: ENCODE_OPTIONS.dateOrder,
};

function mapChoices<O>(options: O, map: (choice: unknown) => unknown): O {
  if (!isPlainObject(options)) return options;
  return { ...options, ...Object.fromEntries(CHOICES.map((name) => [name, map(options[name])])) };
}

// A model file cannot hold a RegExp, so one is saved as its two parts.
const savePattern = (choice: unknown): unknown =>
  choice instanceof RegExp ? { source: choice.source, flags: choice.flags } : choice;
const restorePattern = (choice: unknown): unknown =>
  isPlainObject(choice) && typeof choice.source === 'string' && typeof choice.flags === 'string'
    ? new RegExp(choice.source, choice.flags)
    : choice;

/**
 * Turns n records into an n × `featureNames.length` matrix, as `loadDataset` reads JSON Lines: numbers as they
 * are, money and percentages as numbers, a date as its time, month, weekday and hour, words and booleans one-hot,
 * and a feature for each part of a nested object or a list of numbers, and for each item of other lists. By
 * default it encodes every field but `id`. A gap gets its feature's training mean, and extra fields are ignored.
 * The result is dense, or sparse with `text`. Options name fields by a list, a comma-separated string, patterns
 * such as `tag_*`, or a RegExp.
 *
 * @example
 * const encoder = new RecordEncoder({ text: ['body'] }).fit([
 *   { body: 'charged twice', plan: 'pro', seats: 12 },
 *   { body: 'cannot log in', plan: 'free', seats: null },
 * ]);
 * encoder.transform([{ body: 'I was charged', plan: 'pro', seats: 3 }]);
 */
export class RecordEncoder extends Estimator<RecordEncoderOptions, RecordEncoding, AnyData> {
  static readonly builtInName: string = 'RecordEncoder';

  /** Present during `fitTransform`. */
  #readTexts: ReadTexts | undefined;

  constructor(options?: Partial<RecordEncoderOptions>) {
    super(OPTIONS, mapChoices(options, restorePattern));
  }

  static [READER_OF_SCHEMA](schema: object): RecordReader | undefined {
    return readerOfSchema(schema);
  }

  /** The columns' names, such as `seats` and `plan=pro`, and after those `body:word=charged` and `body:char=ch`. */
  get featureNames(): string[] {
    return featureNamesOf(this.state);
  }

  /** What each column holds: a 'measurement', a 'category' or a 'term'. Later steps are told the same. */
  get featureKinds(): ColumnKind[] {
    return featureKindsOf(this.state);
  }

  override get [ACCEPTS_ITEMS](): boolean {
    return true;
  }

  [REVISION](X: AnyData): number {
    return Number(X instanceof ItemList && readsCorrectedValue(X.items, new FieldPlan(this.options, false)));
  }

  /** Learns the fields, their categories and their terms, and gives this encoder. */
  fit(X: readonly object[], Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, _, { isFold = false }) => this.#learn(data, isFold), options);
  }

  /** Gives a row of features for each of the records. */
  transform(X: readonly object[]): Matrix {
    return this.apply('transform', X, (data) => {
      const records = this.#recordsOf(data);
      const { state } = this;
      const rules = { unseen: this.options.unseen, readTexts: this.#readTexts };
      const matrix = asErrorsOf(this.title, () => applyEncoding(records, state, rules));
      if (!state.isOfFold) warnOfAbsentField(this.title, new ItemList(records), state.usualFields);
      return matrix;
    }) as Matrix;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform(X: readonly object[], Y?: TargetInput, options?: FitOptions): Matrix {
    this.#readTexts = new Map();
    try {
      return this.fit(X, Y, options).transform(X);
    } finally {
      this.#readTexts = undefined;
    }
  }

  override [SNAPSHOT](): Snapshot {
    const snapshot = super[SNAPSHOT]();
    return { ...snapshot, options: mapChoices(snapshot.options, savePattern) };
  }

  override [RESTORE](snapshot: Snapshot): void {
    super[RESTORE]({ ...snapshot, options: mapChoices(snapshot.options, restorePattern) });
  }

  protected override isValidState(state: RecordEncoding, widths: readonly number[]): boolean {
    return widths.length === 0 && isRecordEncoding(state);
  }

  #learn(X: AnyData, isFold: boolean): RecordEncoding {
    const records = this.#recordsOf(X);
    const plan = new FieldPlan(this.options, (X as ItemList).fields !== undefined);
    const notes: string[] = [];
    const rules = { dateOrder: this.options.dateOrder, notes, readTexts: this.#readTexts };
    const encoding = asErrorsOf(this.title, () => learnEncoding(records, plan, isFold, rules));
    if (notes.length > 0) warn('ORTHOLEARN_AMBIGUOUS_INPUT', `${this.title}: ${notes.join(' ')}`);
    return encoding;
  }

  #recordsOf(X: AnyData): readonly Fields[] {
    const list = requireItems(this.title, X, 'records');
    const { items, fields } = list;
    if (typeof fields === 'string') return items.map((value) => ({ [fields]: value }));
    return requireRecords(this.title, list, ' For texts alone, use a TfidfVectorizer.');
  }
}

/** What an encoder has learnt, once it is fitted. */
export const encodingOf = (encoder: RecordEncoder): Readonly<RecordEncoding> | undefined =>
  (encoder[SNAPSHOT]().fitted as Fitted<RecordEncoding> | undefined)?.state;

/** The records' keys that it reads. */
export const fieldsReadBy = (encoder: RecordEncoder): string[] | undefined =>
  encodingOf(encoder)?.fields.slice();
