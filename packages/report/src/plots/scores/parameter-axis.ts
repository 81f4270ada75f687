import { type Axis, formatTick, linearAxis } from '../../drawing/axis.ts';
import { formatNumber } from '../../numbers.ts';

export interface ParameterAxis extends Axis {
  readonly position: (setting: number | string) => number;
}

/** Positive values that span this ratio, such as a grid of ridges, get a logarithmic axis. */
const LOG_RATIO = 50;

export function nameOfSetting(setting: number | string): string {
  return typeof setting === 'number' ? formatNumber(setting, Number.isInteger(setting) ? 12 : 4) : setting;
}

function everyNth<T>(items: readonly T[], most: number): T[] {
  const stride = Math.ceil(items.length / Math.floor(most));
  return items.filter((_, i) => i % stride === 0);
}

function numberAxis(values: readonly number[], width: number): Axis {
  const [low, high] = [values[0], values[values.length - 1]];
  const isLog = low > 0 && high / low >= LOG_RATIO;
  const places = isLog ? values.map(Math.log10) : values;
  const minStep = isLog || values.every(Number.isInteger) ? 1 : 0;
  const linear = linearAxis(places, width / 80, minStep);
  const axis: Axis = isLog
    ? {
        type: 'log',
        domain: [10 ** linear.domain[0], 10 ** linear.domain[1]],
        ticks: linear.ticks.map((power) => 10 ** power),
        format: formatTick,
      }
    : linear;
  // The values that were tried make the best ticks, where there is room for them.
  const perPixel = (linear.domain[1] - linear.domain[0]) / width;
  const pixelsFor = (value: number) => 14 + 8 * nameOfSetting(value).length;
  const haveRoom = places.every(
    (place, i) => i === 0 || place - places[i - 1] > perPixel * pixelsFor(values[i]),
  );
  return haveRoom ? { ...axis, ticks: values, format: nameOfSetting } : axis;
}

/** A grid such as 0, 0.01, 1, 100, which neither a linear nor a logarithmic axis can show. */
function isLogGridWithZero(values: readonly number[]): boolean {
  const isShort = values.length <= 12;
  return isShort && values[0] === 0 && values[values.length - 1] / values[1] >= LOG_RATIO;
}

/** Numbers keep their distances where they can; other settings, given in order, are evenly spaced. */
export function parameterAxis(settings: readonly (number | string)[], width: number): ParameterAxis {
  if (settings.every((each) => typeof each === 'number') && !isLogGridWithZero(settings)) {
    return { ...numberAxis(settings, width), position: Number };
  }
  const positions = new Map(settings.map((setting, i) => [setting, i]));
  return {
    type: 'linear',
    domain: [-0.5, settings.length - 0.5],
    ticks: everyNth([...positions.values()], width / 20),
    format: (tick) => nameOfSetting(settings[tick]),
    position: (setting) => positions.get(setting) ?? NaN,
  };
}
