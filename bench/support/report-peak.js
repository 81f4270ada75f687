// Loaded before a program, and before any process that it starts, to add their peak memory to a file.
import { appendFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { peakMemory } from './peak-memory.js';

if (isMainThread) process.on('exit', () => appendFileSync(process.env.BENCH_PEAKS, `${peakMemory()}\n`));
