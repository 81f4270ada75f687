// Keys of the methods that the library's parts use among themselves, kept out of users' sight.
export const SNAPSHOT: unique symbol = Symbol('snapshot');
export const RESTORE: unique symbol = Symbol('restore');
export const FROM_OPTIONS: unique symbol = Symbol('fromOptions');
/** An object's options and its steps together, in the order of their declaration. */
export const SETTINGS: unique symbol = Symbol('settings');
export const FITTED_COPY: unique symbol = Symbol('fittedCopy');
export const IS_FITTED: unique symbol = Symbol('isFitted');
/** A step's method that counts the releases which corrected its results on some data. It enters checkpoint keys. */
export const REVISION: unique symbol = Symbol('revision');
/** Whether a step takes lists of records or strings. Without it, a step is taken to. */
export const ACCEPTS_ITEMS: unique symbol = Symbol('acceptsItems');
/** Marks a step whose `fitAsync`, `transformAsync` and so on take what its synchronous methods take. */
export const HAS_ASYNC_METHODS: unique symbol = Symbol('hasAsyncMethods');
/** A step's method that computes, before any fit, what its row-wise functions give for some rows. */
export const PRECOMPUTE: unique symbol = Symbol('precompute');
/** The name and the step to which a composite gives its weights. */
export const WEIGHTED_STEP: unique symbol = Symbol('weightedStep');
/** Whether a step predicts 'labels' or 'numbers'. See predicts.ts. */
export const PREDICTS: unique symbol = Symbol('predicts');
/** The `ColumnScaling` of a fitted step that only shifts and scales its columns. */
export const COLUMN_SCALING: unique symbol = Symbol('columnScaling');
/** What a class from `defineTransformer` or `defineClassifier` was made from. */
export const DEFINITION: unique symbol = Symbol('definition');
/** The static method by which a built-in class gives a loaded model the `RecordReader` for its schema. */
export const READER_OF_SCHEMA: unique symbol = Symbol('readerOfSchema');
export const ARGUMENTS: unique symbol = Symbol('arguments');
/** The method by which Node's `console.log` shows an object. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
