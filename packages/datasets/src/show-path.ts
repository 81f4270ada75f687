import { inspect } from 'node:util';

/** Unlike `show`, this never cuts the end off, which is what tells two paths apart. */
export const showPath = (path: string): string => inspect(path, { breakLength: Infinity });
