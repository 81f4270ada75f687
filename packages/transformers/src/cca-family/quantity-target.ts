// A list as the target holds classes. Ages or prices read that way give a correlation that means nothing.
import { type Label, warn } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';

/** Up to this many whole numbers are classes, whatever they are. */
const FEW_CLASSES = 10;

/** `classes` are ascending. `earlierCount` is how many of them earlier batches had. */
export function checkNotQuantity(
  owner: string,
  classes: readonly Label[],
  rows: number,
  {
    earlierCount,
    cure = 'Give a quantity as a matrix of one column',
  }: { earlierCount?: number | undefined; cure?: string } = {},
): void {
  const count = classes.length;
  if (typeof classes[0] !== 'number' || count <= Math.max(2, earlierCount ?? 0)) return;
  const hasFractions = !classes.every(Number.isInteger);
  if (hasFractions && count > Math.max(FEW_CLASSES, rows / 2)) {
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${owner} reads a list as class labels, but Y holds ${count} different real numbers. ${cure}.`,
    );
  }
  // Class numbers start from 0 or 1, leave few gaps, and repeat.
  const [least, most] = [classes[0], classes[count - 1] as number];
  const areClassNumbers =
    Math.abs(least) <= 1 && most <= 2 * count && (earlierCount !== undefined || rows >= 3 * count);
  if (!hasFractions && (count <= FEW_CLASSES || areClassNumbers)) return;
  warn(
    'ORTHOLEARN_AMBIGUOUS_INPUT',
    `${owner} reads a list as class labels, so Y's ${count} different numbers, from ${least} to ${most}, are ${count} unordered classes. ${cure}, or classes as strings.`,
  );
}
