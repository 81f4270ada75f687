// Runs sections of a benchmark and puts what each gives between its markers in a page of the docs.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

export function table(header, rows) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** A section gives its Markdown, or throws `Skip` to leave the page's earlier figures in place. */
export class Skip extends Error {}

export async function runSections(page, sections, wanted, isWritten) {
  const unknown = wanted.find((name) => !(name in sections));
  if (unknown)
    throw new Error(`There is no section ${unknown}. There are: ${Object.keys(sections).join(', ')}.`);
  for (const name of wanted.length > 0 ? wanted : Object.keys(sections)) {
    let text;
    try {
      text = await sections[name]();
    } catch (error) {
      if (!(error instanceof Skip)) throw error;
      console.log(`Skipped ${name}: ${error.message}\n`);
      continue;
    }
    console.log(`## ${name}\n\n${await format(text, { parser: 'markdown' })}`);
    if (!isWritten) continue;
    const [start, end] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    const old = readFileSync(page, 'utf8');
    if (!old.includes(start)) throw new Error(`${page} has no place for ${name}.`);
    const updated = `${old.slice(0, old.indexOf(start))}${start}\n\n${text}\n\n${old.slice(old.indexOf(end))}`;
    writeFileSync(page, await format(updated, { ...(await resolveConfig(page)), filepath: page }));
  }
}
