// Ticks are chosen before drawing, because margins and the 3-D box depend on their text.
import { extent, formatNumber } from '../numbers.ts';

export interface Axis {
  readonly type: 'linear' | 'log';
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  readonly format: (tick: number) => string;
}

/** Enough digits for any tick, and few enough to drop rounding noise. */
export const formatTick = (tick: number): string => formatNumber(tick, 12);

/** About `count` round numbers from `low` to `high`. */
function roundTicks([low, high]: readonly [number, number], count: number, minStep = 0): number[] {
  const rough = (high - low) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5].find((each) => 1.5 * each * power >= rough) ?? 10;
  const step = Math.max(minStep, factor * power);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  // At the ends of the floating-point range there is no step to be had.
  return Number.isFinite(length) ? Array.from({ length }, (_, i) => (first + i) * step) : [];
}

/** All ticks get the same number of decimals: 0.80, 0.85. */
function axisWith(domain: readonly [number, number], ticks: readonly number[]): Axis {
  const texts = ticks.map(formatTick);
  const decimals = Math.max(0, ...texts.map((text) => text.split('.').at(1)?.length ?? 0));
  const format = texts.some((text) => text.includes('e'))
    ? formatTick
    : (tick: number) => tick.toFixed(decimals);
  return { type: 'linear', domain, ticks, format };
}

/** An axis with a little room round the values, and with a range of its own if they are constant. */
export function linearAxis(values: Iterable<number>, count: number, minStep = 0): Axis {
  const [low, high] = extent(values);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > 1e-9 * size ? 0.05 * (high - low) : 0.1 * size || 1;
  const domain = [low - room, high + room] as const;
  return axisWith(domain, roundTicks(domain, count, minStep));
}

export function axisFromZero(high: number, count: number): Axis {
  const domain = [0, high || 1] as const;
  return axisWith(domain, roundTicks(domain, count));
}

/** Where a value lies on a linear axis, from 0 to 1. */
export function fractionOn({ domain: [low, high] }: Axis, value: number): number {
  return (value - low) / (high - low);
}
