// The records of a JSON file, as they are or as the labelling tool that wrote them means them.
import { isPlainObject } from '@ortholearn/core';
import type { Plan } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { FileRecords } from '../file-records.ts';
import { isLabelStudioTask, recordsOfTask } from './label-studio.ts';

/** doccano adds a list of the annotators' comments to each row or, in its older exports, who approved it. */
function bookkeepingOfDoccano(record: unknown): string[] | undefined {
  if (!isPlainObject(record) || !('id' in record) || !('text' in record || 'data' in record))
    return undefined;
  if (Array.isArray(record.Comments)) return ['Comments'];
  return 'annotation_approver' in record ? ['annotation_approver'] : undefined;
}

export class JsonRecords extends FileRecords {
  readonly #source: Source;
  readonly #told = new Set<string>();
  #isFirst = true;

  constructor(source: Source, plan: Plan, placeOf: (position: number) => string) {
    super(source, plan, placeOf);
    this.#source = source;
  }

  override add(record: unknown, position: number): void {
    if (this.#isFirst) this.description = { bookkeeping: bookkeepingOfDoccano(record) };
    this.#isFirst = false;
    if (!isLabelStudioTask(record) || this.isTakenApart('annotations')) return super.add(record, position);
    const records = recordsOfTask(record, this.isTakenApart('data'));
    this.#tell(
      "read as Label Studio's tasks, with a column for each field of their data and each control of the form.",
    );
    if (records.length > 1)
      this.#tell('a task with several annotations gives a row for each, with the same id.');
    for (const each of records) super.add(each, position);
  }

  #tell(note: string): void {
    if (!this.#told.has(note)) this.#source.note(note);
    this.#told.add(note);
  }
}
