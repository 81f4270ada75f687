import { join, parse } from 'node:path';
import { installedPackages } from '../platform/installed.ts';

/**
 * A file that threads run, or undefined in a bundle that runs without the installed package. It must be of the
 * same build as a user's module gets by importing the package.
 */
export function threadFile(name: 'worker' | 'helper'): string | undefined {
  try {
    const { dir, ext } = parse(installedPackages().resolve('ortholearn'));
    return join(dir, `${name}${ext}`);
  } catch {
    return undefined;
  }
}
