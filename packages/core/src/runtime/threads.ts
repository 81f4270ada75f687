import { type Constraint, either, integer, oneOf } from '../options.ts';
import { coreCount } from '../platform.ts';
import { warn } from './warnings.ts';

/** A number of threads, or 'all' for one on each core. */
export type Workers = number | 'all';
export const workers: Constraint = either(integer(1, 1024), oneOf('all'));

export function threadCount(given: Workers): number {
  return given === 'all' ? coreCount() : given;
}

export function warnOfNoThreads(): void {
  warn(
    'ORTHOLEARN_NO_THREADS',
    'Worker threads need Node, the installed ortholearn package and room under any ulimit -v, so this runs on the calling thread.',
    'Set workers: 1, or leave ortholearn out of the bundle.',
  );
}
