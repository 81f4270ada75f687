import { expect, it, vi } from 'vitest';
import { collectWarnings, warnIfSlow } from './warnings.ts';

it('a long job is announced once and at once, with an estimate, and a short one is not', () => {
  const write = vi.spyOn(process, 'emit').mockImplementation(() => process);
  collectWarnings([], () => {
    warnIfSlow(1e9, 'Sorting 5 rows', 'Take fewer.');
    for (const rows of [500, 600]) warnIfSlow(6e12, `Sorting ${rows} rows`, 'Take fewer.');
  });
  const calls = [...write.mock.calls];
  write.mockRestore();
  expect(calls).toMatchObject([
    [
      'warning',
      {
        code: 'ORTHOLEARN_SLOW',
        message: 'Sorting 500 rows will take roughly 20 minutes on one core. Take fewer.',
      },
    ],
  ]);
});
