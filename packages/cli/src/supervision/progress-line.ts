// The supervisor draws the progress of a command, since the command's own thread may be busy for minutes.

const REDRAW_MS = 500;
const [LEAST_BAR, MOST_BAR] = [10, 30];
/** An estimate from less time than this is mostly of starting up. */
const LEAST_SECONDS = 2;
const ERASE = '\r\x1b[K';

/** The last word from the command: the share that was done, and how many seconds after the start. */
export interface Reading {
  share: number;
  seconds: number;
}

/** Carries on from a reading at its average pace, and ever more slowly, so that it never reaches the end. */
export function shareAt(seconds: number, { share, seconds: then }: Reading): number {
  if (share <= 0 || share >= 1) return share;
  const expectedRest = (then * (1 - share)) / share;
  const since = seconds - then;
  return share + ((1 - share) * since) / (since + expectedRest || 1);
}

function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function formatProgress(label: string, share: number, seconds: number, columns: number): string {
  const hasEstimate = share > 0 && seconds >= LEAST_SECONDS;
  const left = hasEstimate
    ? `, about ${formatDuration(Math.max(1, (seconds * (1 - share)) / share))} left`
    : '';
  const figures = `${Math.floor(100 * share)}% · ${formatDuration(seconds)}${left}`;
  const width = Math.min(MOST_BAR, columns - label.length - '  100% · 99 min, about 99 min left'.length);
  const bar = width < LEAST_BAR ? '' : `${'█'.repeat(Math.floor(share * width)).padEnd(width, '░')} `;
  // A line that wraps cannot be erased.
  return `${label} ${bar}${figures}`.slice(1 - columns);
}

export class ProgressLine {
  readonly #began = performance.now();
  readonly #label: string;
  readonly #timer = setInterval(() => this.#draw(), REDRAW_MS).unref();
  #reading: Reading = { share: 0, seconds: 0 };
  #shown = 0;

  constructor(label: string) {
    this.#label = label;
    this.#draw();
  }

  update(share: number): void {
    this.#reading = { share, seconds: this.#seconds };
  }

  erase(): void {
    clearInterval(this.#timer);
    process.stderr.write(ERASE);
  }

  get #seconds(): number {
    return (performance.now() - this.#began) / 1000;
  }

  #draw(): void {
    this.#shown = Math.max(this.#shown, shareAt(this.#seconds, this.#reading));
    process.stderr.write(
      ERASE + formatProgress(this.#label, this.#shown, this.#seconds, process.stderr.columns || 80),
    );
  }
}
