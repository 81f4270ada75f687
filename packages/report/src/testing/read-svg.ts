import { DOMParser } from 'linkedom';
import { expect } from 'vitest';

/** What a plot drew, found by the names that Plot gives its marks. */
export function readSvg(source: string) {
  const document = new DOMParser().parseFromString(source, 'image/svg+xml') as unknown as Document;
  const all = (selector: string) => [...document.querySelectorAll(selector)];
  return {
    all,
    title: all('title')[0].textContent,
    note: all('desc')[0].textContent,
    legend: all('[aria-label="legend"] text').map(shownText),
    texts: (mark: string) => all(`${markSelector(mark)} text`).map(shownText),
    shapes: (mark: string) => all(`${markSelector(mark)} > *`).map(shapeOf),
  };
}

const markSelector = (mark: string) => `:is([aria-label="${mark}"], [aria-description="${mark}"])`;

function shownText(element: Element): string {
  return [...element.childNodes]
    .filter((node) => node.nodeType === node.TEXT_NODE)
    .map((node) => node.textContent)
    .join('');
}

function shapeOf(element: Element) {
  const attribute = (name: string) => element.getAttribute(name) ?? element.parentElement?.getAttribute(name);
  const moved = /translate\((.+?),(.+?)\)/.exec(element.getAttribute('transform') ?? '');
  return {
    x: Number(moved?.[1] ?? attribute('cx')),
    y: Number(moved?.[2] ?? attribute('cy')),
    radius: Number(attribute('r')),
    length: Number(attribute('x2')) - Number(attribute('x1')),
    thickness: Number(attribute('stroke-width')),
    fill: attribute('fill'),
    tip: element.querySelector('title')?.textContent,
  };
}

/** Positions on a linear scale are the values, up to a shift and a factor of the given sign. */
export function expectLinear(positions: readonly number[], values: readonly number[], sign: 1 | -1): void {
  expect(positions).toHaveLength(values.length);
  const factor = (positions[1] - positions[0]) / (values[1] - values[0]);
  expect(Math.sign(factor)).toBe(sign);
  values.forEach((value, i) =>
    expect(positions[i]).toBeCloseTo(positions[0] + factor * (value - values[0]), 0),
  );
}

export function expectRefusal(draw: () => unknown, code: string, message: RegExp): void {
  expect(draw).toThrow(
    expect.objectContaining({ name: 'OrtholearnError', code, message: expect.stringMatching(message) }),
  );
}
