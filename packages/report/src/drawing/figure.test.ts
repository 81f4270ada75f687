import { XMLValidator } from 'fast-xml-parser';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { plotEmbedding, plotFeatureWeights } from '../index.ts';
import { readSvg } from '../testing/read-svg.ts';
import { truncate } from './text.ts';

it('is a standalone, titled SVG on white', () => {
  const svg = readSvg(plotEmbedding([[1, 2]], { title: 'R&D <"one">', width: 400 }));
  const [root] = svg.all('svg');
  expect(['xmlns', 'role', 'width'].map((name) => root.getAttribute(name))).toEqual([
    'http://www.w3.org/2000/svg',
    'img',
    '400',
  ]);
  expect(svg.title).toBe('R&D <"one">');
  expect(svg.all('svg > rect').map((rect) => rect.getAttribute('fill'))).toEqual(['white']);
});

it('is well-formed XML, with the same kinds of element, whatever the names', () => {
  const draw = (name: string) => [
    plotFeatureWeights([[1]], { featureNames: [name] }),
    plotEmbedding([[1, 2]], { Y: [name], targets: [[1, 2]] }),
  ];
  const tags = (source: string) => new Set(source.match(/<\/?\w+/g));
  const expected = draw('a').map(tags);
  const unit = fc.constantFrom(...'<>&"\'/;a ]\0\x1B\n\uFFFE'.split(''), '\uD800', '😀', '&lt;', '<b>');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 80 }), (name) => {
      const sources = draw(`a${name}`);
      expect(sources.map(tags)).toEqual(expected);
      expect(sources.map((source) => XMLValidator.validate(source))).toEqual([true, true]);
      expect(sources.join('')).not.toMatch(/[^\n -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u);
    }),
    { seed: 0, numRuns: 50 },
  );
});

it('cuts wide scripts sooner, and never inside a character', () => {
  expect(truncate('東'.repeat(40), 120).length).toBeLessThan(0.7 * truncate('a'.repeat(40), 120).length);
  expect(truncate('👩‍🔬'.repeat(40), 120)).toMatch(/^(👩‍🔬)+…(👩‍🔬)+$/u);
});
