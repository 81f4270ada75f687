// What each column is for, going by the user's options and by what the file says of itself.
import { existsSync } from 'node:fs';
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { showPath } from '@ortholearn/node';
import {
  type ColumnChoice,
  type Header,
  INDEX_NAME,
  NameIndex,
  type Plan,
  type Role,
  Selector,
  type Table,
  type Use,
  ambiguousFile,
  columnsFor,
  count,
  fold,
  setting,
  showSome,
} from '@ortholearn/tables';
import { bookkeepingIn } from './bookkeeping.ts';
import { labelFileBeside, readLabelFile } from './formats/arff/label-file.ts';
import type { LoadOptions } from './options.ts';

type Labels = Selector | number | false | undefined;

const DATA_FILE = /\.(?:[ct]sv|txt|jsonl?|np[yz]|parquet|xlsx)(?:\.gz)?$/i;

async function resolveLabels(
  { labels, target }: LoadOptions,
  paths: readonly string[],
  notes: string[],
): Promise<Labels> {
  if (target !== undefined || labels === false) return false;
  if (typeof labels === 'number') return labels;
  if (typeof labels === 'string' && /^[+-]?[1-9]\d*$/.test(labels)) return Number(labels);
  if (typeof labels === 'string' && DATA_FILE.test(labels) && existsSync(labels)) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${setting('labels', 'NAMES')} names columns. For the file ${showPath(labels)}, set ${setting('labelsFile', 'FILE')}.`,
    );
  }
  const isFile = typeof labels === 'string' && /\.xml$/i.test(labels);
  if (labels !== undefined && !isFile) return new Selector(setting('labels', 'NAMES'), labels);
  const file = isFile ? labels : paths.map(labelFileBeside).find(Boolean);
  return file === undefined ? undefined : new Selector(showPath(file), await readLabelFile(file, notes));
}

/** What is known of a file before it is read. */
export interface FileUse {
  readonly view?: string | undefined;
  /** It holds labels, and its other columns are not features. */
  readonly isLabelsFile?: boolean;
  /** The file that holds the labels, if it is another. Options by position, such as `column2` and `last`, mean that one. */
  readonly meant?: Table | undefined;
}

const FEATURE_OPTIONS = ['columns', 'ignore', 'categories', 'text', 'lists'] as const;

const selectorFor = (option: string, choice?: ColumnChoice | false) =>
  choice ? new Selector(setting(option, 'NAME'), choice) : undefined;

export class OptionPlan {
  readonly #options: LoadOptions;
  readonly #labels: Labels;
  readonly #selectors: Record<
    'target' | 'id' | 'groups' | 'time' | (typeof FEATURE_OPTIONS)[number],
    Selector | undefined
  >;
  readonly #declared?: readonly string[];
  readonly #notes: string[];
  #hasTarget = false;
  #hasTargetFile = false;
  readonly #files = new Set<string>();

  static async create(options: LoadOptions, paths: readonly string[], notes: string[]): Promise<OptionPlan> {
    // When one column is the target, the labels that a Mulan XML file declares must still be known, to be left out.
    const hasTarget = options.target !== undefined && options.labels !== false;
    const file = hasTarget ? paths.map(labelFileBeside).find(Boolean) : undefined;
    const declared = file === undefined ? undefined : await readLabelFile(file, notes);
    return new OptionPlan(options, await resolveLabels(options, paths, notes), declared, notes);
  }

  private constructor(
    options: LoadOptions,
    labels: Labels,
    declared: readonly string[] | undefined,
    notes: string[],
  ) {
    const { target, id, groups, time, columns, ignore, categories, text, lists } = options;
    this.#options = options;
    this.#labels = labels;
    this.#declared = declared;
    this.#notes = notes;
    this.#selectors = {
      target: selectorFor('target', target !== undefined && target !== 'last' && [target]),
      id: selectorFor('id', id && [id]),
      groups: selectorFor('groups', groups && [groups]),
      time: selectorFor('time', time && [time]),
      columns: selectorFor('columns', columns),
      ignore: selectorFor('ignore', ignore),
      categories: selectorFor('categories', categories),
      text: selectorFor('text', text),
      lists: selectorFor('lists', lists),
    };
  }

  /** A lone table is refused at its header. With several, call `requireMatches` once all have been read. */
  planFor(file: FileUse = {}): Plan {
    const named = this.#allSelectors().flatMap(({ names }) => names);
    const isAmong = (selector: Labels, field: string): boolean =>
      selector instanceof Selector && selector.names.some((name) => fold(name) === fold(field));
    return {
      expectedNames: ['id', ...named],
      isLabelsFile: file.isLabelsFile,
      wantsItems: (field) =>
        (file.isLabelsFile && this.#labels === undefined) ||
        isAmong(this.#labels, field) ||
        isAmong(this.#selectors.lists, field) ||
        undefined,
      skips: (field, isFlat = false) => this.#skips(field, isFlat, file),
      uses: (header) => {
        const uses = this.#uses(header, file);
        if (file.view === undefined && this.#options.labelsFile === undefined) this.requireMatches();
        return uses;
      },
    };
  }

  /** Whether the options find Y in this file by its place, which other files have too. */
  findsByPosition({ isPositional }: Header): boolean {
    return isPositional === true || typeof this.#labels === 'number' || this.#options.target === 'last';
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
        `or ${setting('target', 'NAME')} to a column of classes. If they are in another file, set ${setting('labelsFile', 'FILE')}.`,
    );
  }

  #allSelectors(): Selector[] {
    return [this.#labels, ...Object.values(this.#selectors)].filter((each) => each instanceof Selector);
  }

  #skips(field: string, isFlat: boolean, { isLabelsFile, meant }: FileUse): boolean {
    const { ignore, columns, groups, time } = this.#selectors;
    const selectors = this.#allSelectors();
    if (selectors.some((selector) => selector.namesPartOf(field))) return false;
    if (groups?.namesField(field) || time?.namesField(field)) return false;
    if (ignore?.namesField(field)) return true;
    // Unless Y is named, any column may turn out to be it.
    const isYKnown =
      meant !== undefined ||
      this.#labels instanceof Selector ||
      (this.#labels === false && this.#options.target !== 'last');
    if (!isYKnown || !(columns || isLabelsFile) || fold(field) === 'id' || field === INDEX_NAME) return false;
    return !selectors.some(
      (selector) => selector.namesField(field) || (!isFlat && selector.mayMatchPartOf(field)),
    );
  }

  #uses(header: Header, file: FileUse): Use[] {
    this.#files.add(header.file);
    const index = new NameIndex(header);
    const isElsewhere = (i: number): boolean =>
      header.isPositional === true &&
      file.meant?.header.isPositional === true &&
      i < file.meant.columns.length;
    const select = (selector?: Selector): Set<number> | undefined => {
      const positions = selector?.select(header, index).positions;
      const isForFeatures =
        this.#options.labelsFile !== undefined &&
        selector !== this.#selectors.ignore &&
        selector !== this.#selectors.id;
      if (!positions || isForFeatures) return positions;
      const kept = new Set([...positions].filter((i) => !isElsewhere(i)));
      return kept.size < positions.size && kept.size === 0 ? undefined : kept;
    };
    const [named, ignored, categories, texts, lists] = FEATURE_OPTIONS.map((option) =>
      select(this.#selectors[option]),
    );
    const chosen = file.isLabelsFile ? new Set<number>() : named && new Set([...named, ...(texts ?? [])]);
    const roles = header.names.map((_, i): Role => (ignored?.has(i) ? 'ignored' : 'feature'));
    const assign = (positions: Iterable<number> | undefined, role: Role) => {
      for (const i of positions ?? []) if (roles[i] === 'feature') roles[i] = role;
    };

    const ignore = (positions: readonly number[]): void => assign(positions, 'ignored');

    const id = single(select(this.#selectors.id), 'id', header);
    assign(id, 'id');
    const isAsked = (i: number): boolean =>
      chosen?.has(i) === true ||
      categories?.has(i) === true ||
      (fold(header.names[i]) !== 'id' &&
        [this.#selectors.text, this.#selectors.lists].some((selector) =>
          selector?.names.some((name) => fold(name) === fold(header.names[i])),
        ));
    const { rowNames, unused } = bookkeepingIn(header, index, this.#options.id !== false, isAsked);
    const bookkeeping = [...rowNames, ...unused];
    const data = [...roles.keys()].filter((i) => roles[i] !== 'id' && !bookkeeping.includes(i));
    const { positions, role } = this.#findY(header, index, data, roles, file);
    assign(positions, role);
    this.#hasTarget ||= roles.includes(role);
    const others = this.#declaredLabels(header, index).filter(
      (i) => roles[i] === 'feature' && !chosen?.has(i),
    );
    ignore(others);
    if (others.length > 0) {
      this.#notes.push(
        `${header.file}: its declared labels (${showSome(others.map((i) => header.names[i]))}) are not features. ` +
          `To use them, name them in ${setting('columns', 'NAMES')}.`,
      );
    }
    // A copy of the labels would give the answer away.
    const copies =
      file.meant && !header.isPositional ? columnsFor(file.meant, 'label', 'tags', 'target') : [];
    ignore(copies.flatMap(({ name }) => index.find(name) ?? []));
    // A format's own labels are never features, unless the user asks.
    if (header.declaredY && this.#options.labels === false)
      ignore(header.declaredY.positions.filter((i) => !chosen?.has(i)));
    if (!id) assign(rowNames.filter((i) => roles[i] === 'feature').slice(0, 1), 'id');
    ignore(bookkeeping);
    if (chosen) ignore([...roles.keys()].filter((i) => !chosen.has(i)));
    const [groups, time] = (['groups', 'time'] as const).map((option) =>
      single(this.#selectors[option]?.select(header, index).positions, option, header),
    );
    for (const i of [...(groups ?? []), ...(time ?? [])])
      if (roles[i] === 'ignored' || (roles[i] === 'feature' && !chosen?.has(i))) roles[i] = 'aside';
    return roles.map((each, i): Use => {
      if (each === 'aside') return { role: each, isText: groups?.has(i) === true };
      const isFreeText =
        texts?.has(i) || (header.texts?.includes(header.names[i]) && !categories?.has(i) && !lists?.has(i));
      const holds = isFreeText ? 'text' : lists?.has(i) ? 'lists' : undefined;
      if (each === 'feature' && holds) return { role: each, isText: true, holds };
      return {
        role: each,
        isText: each === 'id' || each === 'tags' || (each !== 'label' && categories?.has(i) === true),
      };
    });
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

  #findY(
    header: Header,
    index: NameIndex,
    data: number[],
    roles: Role[],
    { view, isLabelsFile, meant }: FileUse,
  ): { positions?: Iterable<number>; role: Role } {
    const { target, labels: named } = this.#options;
    const isUnnamed = target === undefined && this.#labels === undefined;
    if (meant && (this.findsByPosition(header) || isUnnamed)) return { role: 'label' };
    if (isUnnamed && header.declaredY) return header.declaredY;
    if (isUnnamed && isLabelsFile && !header.labelCount) {
      const positions = data.filter((i) => roles[i] === 'feature');
      return { positions, role: positions.length === 1 ? 'tags' : 'label' };
    }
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
      const isLone =
        isByName && positions.size === 1 && (labels.items.length === 1 || (view === undefined && !meant));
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
