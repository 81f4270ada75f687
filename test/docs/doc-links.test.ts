import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/processes.ts';

const PAGES = ['README.md', ...readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md'),
);
const proseOf = (file) => readFileSync(file, 'utf8').replace(/```[^]*?```/g, '');
const anchorsOf = (file) =>
  Array.from(proseOf(file).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(PAGES)('every link of %s leads to a file and a heading', (page) => {
  const here = path.join(ROOT, page);
  const broken = Array.from(proseOf(here).matchAll(/\]\((?!https:)([^)]*)\)/g), ([, link]) => link).filter(
    (link) => {
      const [name, anchor] = link.split('#');
      const file = name ? path.resolve(path.dirname(here), name) : here;
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken).toEqual([]);
});
