import {
  ACCEPTS_ITEMS,
  type AnyData,
  Estimator,
  type FitOptions,
  ItemList,
  type OptionSpec,
  type TargetInput,
  boolean,
  fieldOf,
  integer,
  isPlainObject,
  lazyColumnInfo,
  oneOf,
  show,
  withColumnInfo,
} from '@ortholearn/core';
import { OrtholearnError, type SparseMatrix, cachedFor, joinBlocks } from '@ortholearn/linalg';
import { requireItems } from '../records/field-reader.ts';
import { type Vocabulary, isVocabulary, learnVocabulary, weighTerms } from './tfidf.ts';

/** The options of `TfidfVectorizer`. */
export interface TfidfVectorizerOptions {
  /**
   * Whether terms are made of words or of characters.
   * @default 'word'
   */
  analyzer: 'word' | 'char';
  /**
   * The fewest and the most words or characters in a term, as `[min, max]`.
   * @default [1, 1]
   */
  ngramRange: readonly number[];
  /**
   * Keeps only the terms that this many training texts have.
   * @default 1
   */
  minCount: number;
  /** Keeps only this many terms, those that come most often. By default all. */
  maxFeatures: number | undefined;
  /**
   * Counts a term that a text has n times as 1 + ln n.
   * @default false
   */
  sublinear: boolean;
}

const OPTIONS: OptionSpec<TfidfVectorizerOptions> = {
  analyzer: { ...oneOf('word', 'char'), default: 'word' },
  ngramRange: {
    expected: 'two whole numbers [min, max], with 1 ≤ min ≤ max',
    accepts: (value) =>
      Array.isArray(value) &&
      value.length === 2 &&
      integer(1).accepts(value[0]) &&
      integer(value[0] as number).accepts(value[1]),
    default: Object.freeze([1, 1]),
  },
  minCount: { ...integer(1), default: 1 },
  maxFeatures: integer(1),
  sublinear: { ...boolean, default: false },
};

const columnInfoFor = cachedFor(({ terms }: Vocabulary) =>
  lazyColumnInfo(
    () => terms.map(() => 'term'),
    () => terms,
  ),
);

type Texts = readonly (string | null)[];

/**
 * Turns n strings into a sparse n × `vocabulary.length` matrix of TF-IDF weights, with rows of length 1.
 * `null` is an empty text. By default the terms are single words, whatever their case, and all are kept.
 * In a script without spaces, each pair of characters counts as a word.
 *
 * @example
 * const words = new TfidfVectorizer({ ngramRange: [1, 2] }).fit(['charged twice', 'cannot log in']);
 * words.transform(['I was charged']).columns; // 8
 */
export class TfidfVectorizer extends Estimator<TfidfVectorizerOptions, Vocabulary, AnyData> {
  static readonly builtInName: string = 'TfidfVectorizer';

  constructor(options?: Partial<TfidfVectorizerOptions>) {
    super(OPTIONS, options);
  }

  /** The terms, in the order of the columns. */
  get vocabulary(): string[] {
    return [...this.state.terms];
  }

  override get [ACCEPTS_ITEMS](): boolean {
    return true;
  }

  /** Learns the terms and their weights, and gives this vectorizer. */
  fit(X: Texts, Y?: TargetInput, options?: FitOptions): this {
    return this.train(asItems(X), Y, (data) => this.#learn(this.#textsOf(data)), options);
  }

  /** Gives a row of features for each of the texts. */
  transform(X: Texts): SparseMatrix {
    return this.apply('transform', asItems(X), (data) => {
      const texts = this.#textsOf(data);
      const matrix = joinBlocks(texts.length, [weighTerms(texts, this.state, this.options)]);
      return withColumnInfo(matrix, columnInfoFor(this.state));
    }) as SparseMatrix;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform(X: Texts, Y?: TargetInput, options?: FitOptions): SparseMatrix {
    return this.fit(X, Y, options).transform(X);
  }

  protected override isValidState(state: Vocabulary, widths: readonly number[]): boolean {
    return widths.length === 0 && isVocabulary(state) && state.terms.length > 0;
  }

  #learn(texts: readonly string[]): Vocabulary {
    const vocabulary = learnVocabulary(texts, this.options);
    if (vocabulary.terms.length > 0) return vocabulary;
    const { analyzer, minCount } = this.options;
    const fault =
      minCount > 1
        ? `no term is in ${minCount} of the texts. Lower minCount`
        : `the texts are empty, or too short for ngramRange${analyzer === 'word' ? ". A word has two or more letters; for single ones, set analyzer: 'char'" : ''}`;
    throw new OrtholearnError('INVALID_INPUT', `${this.title} found no terms: ${fault}.`);
  }

  #textsOf(X: AnyData): string[] {
    const { items, fields = [] } = requireItems(this.title, X, 'strings');
    const [field, ...others] = [fields].flat() as (string | undefined)[];
    const isListed = typeof fields !== 'string' && field !== undefined && others.length === 0;
    return items.map((item, row) => {
      const value = isListed ? fieldOf(item, field) : item;
      if (typeof value === 'string' || value === null) return value ?? '';
      const advice = isPlainObject(value)
        ? " Name one field in a ColumnTransformer, or use a RecordEncoder's text option."
        : '';
      const place = field === undefined || others.length > 0 ? '' : `the field ${show(field)} of `;
      throw new OrtholearnError(
        'INVALID_INPUT',
        `${this.title} takes strings, but ${place}row ${row} is ${show(value)}.${advice}`,
      );
    });
  }
}

/** A list of nothing but null would be read as numbers. */
const asItems = (X: Texts): unknown =>
  Array.isArray(X) && X.length > 0 && X.every((text) => text === null) ? new ItemList(X) : X;
