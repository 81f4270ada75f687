// Writes docs/api.md from the comments in the built declarations. Usage: npm run docs
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { readApi } from './api/read.js';
import { renderApi } from './api/render.js';

const page = path.resolve(import.meta.dirname, '../docs/api.md');
writeFileSync(page, await renderApi(readApi(), page));
