// Keys of the methods that saving and loading use, kept out of users' sight.
export const SNAPSHOT: unique symbol = Symbol('snapshot');
export const RESTORE: unique symbol = Symbol('restore');
export const FROM_OPTIONS: unique symbol = Symbol('fromOptions');
