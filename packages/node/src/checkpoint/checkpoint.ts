// A checkpoint is a header line, then a line for each finished task: a checksum, a space and JSON.
// Lines are only ever appended, so a crash can spoil no more than the last, which is then ignored.
// Each result is keyed on all that it depends on, so one file can serve several searches.
import { appendFileSync } from 'node:fs';
import { appendFile, open, writeFile } from 'node:fs/promises';
import { type Warning, sha256 } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type { FinishedWork, Job, Outcome, Task, TaskResult } from '@ortholearn/model-selection';
import { fileError, pathOf, showPath } from '../files/paths.ts';
import { checkpointKeys } from './checkpoint-keys.ts';

const FORMAT_VERSION = 1;
const HEADER = `${JSON.stringify({ format: 'ortholearn-checkpoint', formatVersion: FORMAT_VERSION })}\n`;

interface Line {
  job: string;
  fold: number;
  /** By the hash of the candidate's parameters, so that a grid can grow between runs. */
  outcomes: Record<string, Outcome>;
  warnings: Warning[];
}

const checksumOf = (json: string): string => sha256(Buffer.from(json)).slice(0, 16);

function refusal(path: string, start: string): OrtholearnError {
  const version = Number(/^\{"format":"ortholearn-checkpoint","formatVersion":(\d+)/.exec(start)?.[1]);
  return version > FORMAT_VERSION
    ? new OrtholearnError(
        'NEWER_FORMAT',
        `The checkpoint ${showPath(path)} has format version ${version}, but this release reads up to ${FORMAT_VERSION}. Upgrade ortholearn.`,
      )
    : new OrtholearnError(
        'INVALID_CHECKPOINT',
        `${showPath(path)} is not a checkpoint, and was left as it is. Name another file.`,
      );
}

/** Makes the file if need be, and leaves it ready for appending. */
async function readLines(path: string): Promise<Line[]> {
  const file = await open(path, 'a+');
  try {
    const read = async (position: number, length: number): Promise<string> => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
      return buffer.toString('utf8', 0, bytesRead);
    };
    const start = await read(0, 2 * HEADER.length);
    if (start !== HEADER && HEADER.startsWith(start)) await writeFile(path, HEADER);
    else if (!start.startsWith(HEADER)) throw refusal(path, start);
    if ((await read((await file.stat()).size - 1, 1)) !== '\n') await appendFile(path, '\n');

    const lines: Line[] = [];
    for await (const text of file.readLines({ start: HEADER.length, autoClose: false })) {
      if (text.slice(0, 16) === checksumOf(text.slice(17))) lines.push(JSON.parse(text.slice(17)) as Line);
    }
    return lines;
  } finally {
    await file.close();
  }
}

/** The finished work in a checkpoint, which is made if there is none. Any other file is refused. */
export function readCheckpoint(path: string): Promise<Line[]> {
  return readLines(path).catch((cause: unknown) => {
    throw fileError('use the checkpoint', path, cause);
  });
}

export class Checkpoint implements FinishedWork {
  readonly warnings: Warning[];
  readonly #path: string;
  readonly #jobKey: string;
  readonly #candidateKeys: string[];
  readonly #finished = new Map<string, Outcome>();

  private constructor(path: string, job: Job, lines: readonly Line[]) {
    this.#path = path;
    ({ job: this.#jobKey, candidates: this.#candidateKeys } = checkpointKeys(job));
    const own = lines.filter((line) => line.job === this.#jobKey);
    for (const { fold, outcomes } of own)
      for (const [key, outcome] of Object.entries(outcomes)) this.#finished.set(`${fold} ${key}`, outcome);
    this.warnings = own.flatMap(({ warnings }) => warnings);
  }

  static async open(given: string | URL, job: Job): Promise<Checkpoint> {
    const path = pathOf(given);
    return new Checkpoint(path, job, await readCheckpoint(path));
  }

  outcomeOf(fold: number, candidate: number): Outcome | undefined {
    return this.#finished.get(`${fold} ${this.#candidateKeys[candidate]}`);
  }

  /** Failures are not kept: their cause, such as a full disk, may be gone by the next run. */
  record({ fold, candidates }: Task, { outcomes, warnings }: TaskResult): void {
    const kept = outcomes.flatMap((outcome, i) =>
      outcome.error ? [] : [[this.#candidateKeys[candidates[i]], outcome] as const],
    );
    if (kept.length === 0) return;
    const json = JSON.stringify({
      job: this.#jobKey,
      fold,
      outcomes: Object.fromEntries(kept),
      warnings,
    } satisfies Line);
    try {
      appendFileSync(this.#path, `${checksumOf(json)} ${json}\n`);
    } catch (cause) {
      throw fileError('write the checkpoint', this.#path, cause);
    }
  }
}
