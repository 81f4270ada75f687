// What each column is for, going by the user's options and by what the file says of itself.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import {
  type ColumnChoice,
  type Header,
  INDEX_NAME,
  NameIndex,
  type Plan,
  type Role,
  Selector,
  type Use,
  ambiguousFile,
  count,
  setting,
  showSome,
} from '@ortholearn/tables';
import { labelFileBeside, readLabelFile } from './formats/arff/label-file.ts';
import type { LoadOptions } from './options.ts';
import { showPath } from './show-path.ts';

type Labels = Selector | number | false | undefined;

async function resolveLabels(
  { labels, target }: LoadOptions,
  paths: readonly string[],
  notes: string[],
): Promise<Labels> {
  if (target !== undefined || labels === false) return false;
  if (typeof labels === 'number') return labels;
  if (typeof labels === 'string' && /^[+-]?[1-9]\d*$/.test(labels)) return Number(labels);
  const isFile = typeof labels === 'string' && /\.xml$/i.test(labels);
  if (labels !== undefined && !isFile) return new Selector(setting('labels', 'NAMES'), labels);
  const file = isFile ? labels : paths.map(labelFileBeside).find(Boolean);
  return file === undefined ? undefined : new Selector(showPath(file), await readLabelFile(file, notes));
}

/** The labels that a Mulan XML file declares, when one column is taken as the target instead. */
async function labelsBesideTarget(
  { labels, target }: LoadOptions,
  paths: readonly string[],
  notes: string[],
): Promise<readonly string[] | undefined> {
  const file =
    target === undefined || labels === false ? undefined : paths.map(labelFileBeside).find(Boolean);
  return file === undefined ? undefined : readLabelFile(file, notes);
}

const selectorFor = (option: string, choice?: ColumnChoice | false) =>
  choice ? new Selector(setting(option, 'NAME'), choice) : undefined;

export class OptionPlan {
  readonly #options: LoadOptions;
  readonly #labels: Labels;
  readonly #selectors: Record<'target' | 'id' | 'columns' | 'ignore' | 'categories', Selector | undefined>;
  readonly #declared?: readonly string[];
  readonly #notes: string[];
  #hasTarget = false;
  #hasTargetFile = false;
  readonly #files = new Set<string>();

  static async create(options: LoadOptions, paths: readonly string[], notes: string[]): Promise<OptionPlan> {
    const declared = await labelsBesideTarget(options, paths, notes);
    return new OptionPlan(options, await resolveLabels(options, paths, notes), declared, notes);
  }

  private constructor(
    options: LoadOptions,
    labels: Labels,
    declared: readonly string[] | undefined,
    notes: string[],
  ) {
    const { target, id, columns, ignore, categories } = options;
    this.#options = options;
    this.#labels = labels;
    this.#declared = declared;
    this.#notes = notes;
    this.#selectors = {
      target: selectorFor('target', target !== undefined && target !== 'last' && [target]),
      id: selectorFor('id', id && [id]),
      columns: selectorFor('columns', columns),
      ignore: selectorFor('ignore', ignore),
      categories: selectorFor('categories', categories),
    };
  }

  /** A lone table is refused at its header. For a view, call `requireMatches` once all have been read. */
  planFor(view?: string): Plan {
    return {
      expectedNames: ['id', ...this.#allSelectors().flatMap(({ names }) => names)],
      uses: (header) => {
        const uses = this.#uses(header, view);
        if (view === undefined) this.requireMatches();
        return uses;
      },
    };
  }

  requireMatches(): void {
    for (const selector of this.#allSelectors()) {
      const isForY = selector === this.#labels || selector === this.#selectors.target;
      if (!(isForY && this.#hasTargetFile)) selector.requireMatches();
    }
    if (this.#hasTarget || (this.#labels === false && this.#options.target === undefined)) return;
    throw ambiguousFile(
      [...this.#files].join(', '),
      `nothing says which columns are labels. Set ${setting('labels', 'NAMES')} to their names, a pattern, a count or a Mulan XML file, ` +
        `or ${setting('target', 'NAME')} to a column of classes.`,
    );
  }

  #allSelectors(): Selector[] {
    return [this.#labels, ...Object.values(this.#selectors)].filter((each) => each instanceof Selector);
  }

  #uses(header: Header, view?: string): Use[] {
    this.#files.add(header.file);
    const index = new NameIndex(header);
    const select = (selector?: Selector) => selector?.select(header, index).positions;
    const [ignored, chosen, categories] = (['ignore', 'columns', 'categories'] as const).map((option) =>
      select(this.#selectors[option]),
    );
    const roles = header.names.map((_, i): Role => (ignored?.has(i) ? 'ignored' : 'feature'));
    const assign = (positions: Iterable<number> | undefined, role: Role) => {
      for (const i of positions ?? []) if (roles[i] === 'feature') roles[i] = role;
    };

    const id = single(select(this.#selectors.id), 'id', header);
    assign(id, 'id');
    const bookkeeping = this.#bookkeeping(header, index).filter(
      (i) => !chosen?.has(i) && !categories?.has(i),
    );
    const data = [...roles.keys()].filter((i) => roles[i] !== 'id' && !bookkeeping.includes(i));
    const { positions, role } = this.#findY(header, index, data, roles, view);
    assign(positions, role);
    this.#hasTarget ||= roles.includes(role);
    const others = this.#declaredLabels(header, index).filter(
      (i) => roles[i] === 'feature' && !chosen?.has(i),
    );
    assign(others, 'ignored');
    if (others.length > 0) {
      this.#notes.push(
        `${header.file}: its declared labels (${showSome(others.map((i) => header.names[i]))}) are not features. ` +
          `To use them, name them in ${setting('columns', 'NAMES')}.`,
      );
    }
    if (!id) assign(bookkeeping.filter((i) => roles[i] === 'feature').slice(0, 1), 'id');
    assign(bookkeeping, 'ignored');
    if (chosen)
      assign(
        [...roles.keys()].filter((i) => !chosen.has(i)),
        'ignored',
      );
    return roles.map((each, i) => ({
      role: each,
      isText: each === 'id' || each === 'tags' || (each !== 'label' && categories?.has(i) === true),
    }));
  }

  /** With a target, the file's own labels would give the answer away, and new rows do not have them. */
  #declaredLabels(header: Header, index: NameIndex): number[] {
    if (this.#options.target === undefined || this.#options.labels === false) return [];
    if (this.#declared) return this.#declared.flatMap((name) => index.find(name) ?? []);
    return this.#mekaLabels(header);
  }

  #mekaLabels(header: Header): number[] {
    const { file, names, labelCount, isLabelCountGuessed } = header;
    if (!labelCount) return [];
    const positions = byCount(labelCount, [...names.keys()], header);
    if (isLabelCountGuessed) {
      this.#notes.push(
        `${file}: -C ${labelCount} in its relation name is taken to declare the labels ${showSome(positions.map((i) => names[i]))}, ` +
          `though the name is not in MEKA's form, 'name: -C ${labelCount}'. If that is wrong, set ${setting('labels', 'NAMES')} or correct the name.`,
      );
    }
    return positions;
  }

  /** The columns that number the rows, and are never features unless the user asks: `id` and pandas' index. */
  #bookkeeping(header: Header, index: NameIndex): number[] {
    if (this.#options.id === false) return [];
    return [index.find('id') ?? -1, header.names.indexOf(INDEX_NAME)].filter((i) => i >= 0);
  }

  #findY(
    header: Header,
    index: NameIndex,
    data: number[],
    roles: Role[],
    view?: string,
  ): { positions?: Iterable<number>; role: Role } {
    const { target, labels: named } = this.#options;
    // A file without names, such as y.npy, is Y as a whole if the option names its view.
    if (header.isPositional && view !== undefined && (target ?? named) === view) {
      this.#hasTargetFile = true;
      return target === undefined
        ? { positions: data, role: 'label' }
        : { positions: single(new Set(data), 'target', header), role: 'target' };
    }
    if (target === 'last')
      return { positions: data.filter((i) => roles[i] === 'feature').slice(-1), role: 'target' };
    if (target !== undefined) {
      return {
        positions: single(this.#selectors.target?.select(header, index).positions, 'target', header),
        role: 'target',
      };
    }
    const labels = this.#labels;
    if (labels === undefined) return { positions: this.#mekaLabels(header), role: 'label' };
    if (labels instanceof Selector) {
      const { positions, isByName } = labels.select(header, index);
      const isLone = isByName && positions.size === 1 && (labels.items.length === 1 || view === undefined);
      return { positions, role: isLone ? 'tags' : 'label' };
    }
    return { positions: labels ? byCount(labels, data, header) : [], role: 'label' };
  }
}

function single(
  positions: Set<number> | undefined,
  option: string,
  { file, names }: Header,
): Set<number> | undefined {
  if (!positions || positions.size <= 1) return positions;
  const found = [...positions].map((i) => names[i]);
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${setting(option, 'NAME')} must be one column, but in ${file} it is ${show(found)}.`,
  );
}

function byCount(labels: number, positions: number[], { file }: Header): number[] {
  if (Math.abs(labels) <= positions.length)
    return labels > 0 ? positions.slice(0, labels) : positions.slice(labels);
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${file} has ${count(positions.length, 'column')}, too few for ${Math.abs(labels)} labels.`,
  );
}
