// How the accuracy benchmark runs a method and writes a score.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { crossValidate } from 'ortholearn';

const CLI = path.resolve(import.meta.dirname, '../../dist/cli.cjs');

/** Where finished work, ours and the peers', is kept between runs. */
export const settings = { checkpoint: undefined, peersFolder: undefined };

export function evaluate(input, protocol, methods, ...more) {
  const checkpoint = settings.checkpoint ? ['--checkpoint', settings.checkpoint] : [];
  const flags = ['--json', '--protocol', protocol, '--method', methods.join(), ...more, ...checkpoint];
  const output = execFileSync(process.execPath, [CLI, 'evaluate', ...input, ...flags], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output.toString()).results;
}

/** For what the command line has no flag for. */
export async function scoresOf(estimator, X, Y, cv, scoring) {
  return (
    await crossValidate(estimator, X, Y, { cv, scoring, workers: 'all', checkpoint: settings.checkpoint })
  ).metrics;
}

export const hasClasses = ({ Y }) => Array.isArray(Y);
export const mainMetric = (set) => (hasClasses(set) ? 'accuracy' : 'averagePrecision');
export const meanOf = (values) => values.reduce((total, value) => total + value) / values.length;

export const spread = ({ mean, std }) => `${mean.toFixed(4)} ± ${std.toFixed(4)}`;
export const signed = (value, digits = 4) => `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(digits)}`;
