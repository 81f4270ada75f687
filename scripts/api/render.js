// The API reference as Markdown. An option or a method is described where it first comes, and linked to after that.
import { format, resolveConfig } from 'prettier';
import { OUTLINE } from './outline.js';

const INTRODUCTION = `# API reference

<!-- Written by \`npm run docs\` from the comments in the source. Change those, not this page. -->

Everything is exported from \`ortholearn\`, for \`import\` and \`require\` alike, unless its entry says otherwise. The examples leave out that import.
A constructor checks its options at once. [Input and output](input.md) gives the forms of X and Y, and [Errors and warnings](errors.md) the codes.`;

const code = (text) => `\`${text}\``;
const inCell = (text) => text.replace(/\s+/g, ' ').replaceAll('|', '\\|');
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map(inCell).join(' | ')} |`)
    .join('\n');

/** A function such as `occa` has a heading of its own words, since its anchor would be its class's. */
const headingOf = ({ name, entry }) => (entry.endsWith('/solvers') ? `${name} on scatter matrices` : name);
const linkTo = (item) => `[${item.name}](#${headingOf(item).toLowerCase().replaceAll(' ', '-')})`;

const keyOf = ({ name, text, fallback }) => JSON.stringify([name, text, fallback]);

/** Parts fields into those that are new, and a sentence that links to where the others were described. */
function splitByOwner(item, fields, owners, introduction) {
  const [fresh, earlier] = [[], new Map()];
  for (const field of fields) {
    const key = keyOf(field);
    const owner = owners.get(key) ?? owners.set(key, item).get(key);
    if (owner === item) fresh.push(field);
    else earlier.set(owner, [...(earlier.get(owner) ?? []), code(field.name)]);
  }
  const groups = Array.from(earlier, ([owner, names]) => `${names.join(', ')} as in ${linkTo(owner)}`);
  return { fresh, links: groups.length > 0 && `${introduction} ${groups.join('; ')}.` };
}

/** A method that this many classes share is described in a section of its own. */
const LEAST_SHARERS = 10;

function commonMethods(api) {
  const members = api.flatMap(({ kind, members: each = [] }) => (kind === 'class' ? each : []));
  const sharers = (key) => members.filter((member) => keyOf(member) === key).length;
  const distinct = new Map(members.map((member) => [keyOf(member), member]));
  return {
    name: 'Common methods',
    entry: 'ortholearn',
    members: [...distinct].flatMap(([key, member]) => (sharers(key) >= LEAST_SHARERS ? [member] : [])),
  };
}

function optionsOf(item, owners) {
  const { fresh, links } = splitByOwner(item, item.options ?? [], owners, 'It takes');
  const rows = fresh.map(({ name, type, fallback, isRequired, text }) => [
    code(name),
    code(type),
    isRequired ? 'required' : fallback ? code(fallback) : '',
    text,
  ]);
  return [rows.length > 0 && table(['option', 'type', 'default', 'meaning'], rows), links];
}

function membersOf(item, owners) {
  const { fresh, links } = splitByOwner(item, item.members ?? [], owners, 'It has');
  const lines = fresh.map(
    ({ name, call = '', text }) => `- ${code(name + call)}: ${text.replace(/\s+/g, ' ')}`,
  );
  return [lines.join('\n'), links];
}

function entryOf(item, owners) {
  const { kind, name, call, isAsync, entry, text, parameters, example, words } = item;
  const prefix = kind === 'class' ? 'new ' : isAsync ? 'await ' : '';
  return [
    `### ${headingOf(item)}`,
    call && `${code(prefix + name + call)}${entry === 'ortholearn' ? '' : `, from ${code(entry)}`}`,
    text,
    words?.map((word) => code(`'${word}'`)).join(', '),
    parameters.map((each) => `- ${each.replace(/^(\w+) /, '`$1`: ').replace(/\s+/g, ' ')}`).join('\n'),
    example && `\`\`\`ts\n${example}\n\`\`\``,
    ...optionsOf(item, owners),
    ...membersOf(item, owners),
  ];
}

export async function renderApi(api, page) {
  const unplaced = api.filter(
    ({ kind, name }) => kind !== 'type' && !Object.values(OUTLINE).join(' ').split(' ').includes(name),
  );
  if (unplaced.length > 0)
    throw new Error(`Add ${unplaced.map(({ name }) => name).join(', ')} to scripts/api/outline.js.`);
  const [optionTypes, types] = [true, false].map((isOptions) =>
    api.filter(({ kind, name }) => kind === 'type' && name.endsWith('Options') === isOptions),
  );
  const sections = [
    ...Object.entries(OUTLINE).map(([heading, names]) => [
      heading,
      names.split(' ').map((name) => api.find((item) => item.name === name)),
    ]),
    ['Types', types],
  ];
  const owners = new Map();
  const blocks = [
    INTRODUCTION,
    sections.map(([heading, items]) => `- **${heading}:** ${items.map(linkTo).join(', ')}`).join('\n'),
    '## Common methods',
    'Each entry says which of these its class has.',
    ...membersOf(commonMethods(api), owners),
    ...sections.flatMap(([heading, items]) => [
      `## ${heading}`,
      ...items.flatMap((item) => entryOf(item, owners)),
    ]),
    '### Types of options',
    `These name the options above: ${optionTypes.map(({ name }) => code(name)).join(', ')}.`,
  ];
  return format(blocks.filter(Boolean).join('\n\n'), { ...(await resolveConfig(page)), filepath: page });
}
