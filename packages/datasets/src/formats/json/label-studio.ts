// Label Studio's exports. Its full JSON and its JSON-MIN are both brought to the cells that its CSV has.
import { isPlainObject } from '@ortholearn/core';

type JsonObject = Record<string, unknown>;

interface Annotation extends JsonObject {
  readonly result: unknown[];
}

export interface Task extends JsonObject {
  readonly data: JsonObject;
  readonly annotations: Annotation[];
}

const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');
const hasOnly = (key: string, value: unknown): value is JsonObject =>
  isPlainObject(value) && key in value && Object.keys(value).length === 1;

/** A choice in a taxonomy is the path that leads to it. */
function choicesIn(value: JsonObject): string[] | undefined {
  const { choices, taxonomy } = value;
  if (Array.isArray(taxonomy) && taxonomy.every(isStrings)) return taxonomy.map((path) => path.join('/'));
  // Spans and boxes have their names under `labels`, `rectanglelabels` and the like.
  const names = choices ?? Object.entries(value).find(([key]) => key.endsWith('labels'))?.[1];
  return isStrings(names) ? names : undefined;
}

/** JSON-MIN's object of choices as the text that the CSV export has for it, or undefined for any other value. */
export function asChoices(value: object): string | undefined {
  const only: unknown = Array.isArray(value) && value.length === 1 ? value[0] : undefined;
  const choices = hasOnly('choices', value)
    ? choicesIn(value)
    : hasOnly('taxonomy', only)
      ? choicesIn(only)
      : undefined;
  return choices && JSON.stringify({ choices });
}

export function isLabelStudioTask(record: unknown): record is Task {
  if (!isPlainObject(record) || !isPlainObject(record.data) || !Array.isArray(record.annotations))
    return false;
  return record.annotations.every((each) => isPlainObject(each) && Array.isArray(each.result));
}

/** What was entered in each control of the labelling form, by the control's name. */
function answersIn({ result }: Annotation): JsonObject {
  const answers = new Map<string, unknown>();
  for (const { from_name: name, type, value } of result.filter(isPlainObject)) {
    // A relation between two regions belongs to no control.
    if (typeof name !== 'string' || !isPlainObject(value)) continue;
    const [choices, earlier] = [choicesIn(value), answers.get(name)];
    const known = hasOnly('choices', earlier) ? (earlier.choices as string[]) : [];
    if (choices) answers.set(name, { choices: [...new Set([...known, ...choices])] });
    else if (type === 'textarea' && isStrings(value.text)) answers.set(name, value.text.join('\n'));
    else answers.set(name, value[String(type)] ?? value);
  }
  return Object.fromEntries(answers);
}

/** A record for each annotation, as in JSON-MIN. A task that nobody has labelled, or that was skipped, gives one without answers. */
export function recordsOfTask({ id, data, annotations }: Task, keepsData: boolean): JsonObject[] {
  const shared = { ...(keepsData ? { data } : data), ...(id !== undefined && { id }) };
  const done = annotations.filter((annotation) => annotation.was_cancelled !== true);
  return done.length === 0 ? [shared] : done.map((annotation) => ({ ...shared, ...answersIn(annotation) }));
}
