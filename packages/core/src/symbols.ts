// Keys of the methods that the library's parts use among themselves, kept out of users' sight.
export const SNAPSHOT: unique symbol = Symbol('snapshot');
export const RESTORE: unique symbol = Symbol('restore');
export const FROM_OPTIONS: unique symbol = Symbol('fromOptions');
export const FITTED_COPY: unique symbol = Symbol('fittedCopy');
export const IS_FITTED: unique symbol = Symbol('isFitted');
/** A step's method that counts the releases which corrected its results on some data. It enters checkpoint keys. */
export const REVISION: unique symbol = Symbol('revision');
