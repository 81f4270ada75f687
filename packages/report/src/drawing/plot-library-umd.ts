// Plot and d3 also ship as UMD scripts for browsers, which every version of Node can run synchronously.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';

/** Runs a package's script by hand, since `require` takes every file in these packages for an ES module. */
function runUmd(entry: string, script: string, dependency?: object): object {
  const filename = join(dirname(entry), '../dist', script);
  const run = compileFunction(readFileSync(filename, 'utf8'), ['exports', 'module', 'require'], { filename });
  const exports = {};
  Reflect.apply(run, undefined, [exports, { exports }, () => dependency]);
  return exports;
}

export function loadUmdPlot(): object {
  const plot = createRequire(import.meta.url).resolve('@observablehq/plot');
  const d3 = createRequire(plot).resolve('d3');
  return runUmd(plot, 'plot.umd.min.js', runUmd(d3, 'd3.min.js'));
}
