#!/usr/bin/env node
import { createRequire } from 'node:module';
import path from 'node:path';
import { main } from '@ortholearn/cli';

const load = createRequire(import.meta.url);

// The same build as a user's module gets by importing the package, or what it registers would not be found.
const { dir, ext } = path.parse(load.resolve('ortholearn'));

void main(process.argv, () => load(path.join(dir, `program${ext}`)) as typeof import('./program.ts'));
