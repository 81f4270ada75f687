import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { expectClose, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { warningsOf } from '../../../../test/support/scratch.ts';
import { GreedyOMCCA, MCCA, RCOMCCA } from '../index.ts';

const source = randomMatrix(120, 30);
const viewFrom = (start, width) =>
  matrixFrom(120, width, (i, j) => source.get(i, start + j) + source.get(i, 27 + (j % 3)));
const views = { image: viewFrom(0, 9), sound: viewFrom(9, 6), tags: viewFrom(15, 5), text: viewFrom(20, 7) };
const names = Object.keys(views);
const inOrder = (order) => Object.fromEntries(order.map((name) => [name, views[name]]));

describe('the order of named views', () => {
  it.each([
    ['RCOMCCA', new RCOMCCA({ nComponents: 3 })],
    [
      'RCOMCCA by scf',
      new RCOMCCA({ nComponents: 3, solver: 'scf', weighting: 'tree', balance: true, tolerance: 1e-3 }),
    ],
    ['MCCA', new MCCA({ nComponents: 3 })],
    ['GreedyOMCCA', new GreedyOMCCA({ nComponents: 3 })],
  ])("does not change %s's weights, and sets the order of its output", (_, model) => {
    const { weights } = model.clone().fit(views);
    fc.assert(
      fc.property(fc.shuffledSubarray(names, { minLength: 4 }), (order) => {
        const fitted = model.clone().fit(inOrder(order));
        expect([fitted.weights, fitted.viewNames]).toEqual([weights, order]);
        expect(fitted.transform(views).getColumn(0)).toEqual(
          fitted.transformViews(views)[order[0]].getColumn(0),
        );
      }),
      { seed: 2, numRuns: 6 },
    );
  });

  it('is that of a table of pair weights, given or fitted', () => {
    const table = [
      [0, 3, 0],
      [3, 0, 1],
      [0, 1, 0],
    ];
    const order = ['text', 'image', 'sound'];
    const byTable = new RCOMCCA({ nComponents: 2, pairWeights: table }).fit(inOrder(order));
    const byName = new RCOMCCA({ nComponents: 2, pairWeights: { image: { text: 3, sound: 1 } } });
    expect(byTable.weights).toEqual(byName.fit(inOrder(order.toSorted())).weights);
    expectClose(
      byTable.pairWeights,
      table.flat().map((weight) => weight / 4),
    );
  });

  it('does not change what partialFit makes of a fit', () => {
    const [first, second] = [names, names.toReversed()].map(
      (order) => new MCCA({ nComponents: 2 }).fit(inOrder(order)).partialFit(views).weights,
    );
    for (const name of names) expectClose(first[name], second[name], 1e-9);
  });
});

describe('a collapsed embedding', () => {
  // The views agree a little in their large first columns, and wholly in their faint last ones.
  const faint = (start) =>
    matrixFrom(120, 3, (i, j) =>
      j === 2 ? 0.01 * source.get(i, 29) : source.get(i, start + j) + source.get(i, 28),
    );
  const data = { left: faint(0), right: faint(5) };

  it.each([RCOMCCA, GreedyOMCCA])('is warned of with its view and the cure: %o', (Model) => {
    const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    new Model({ nComponents: 1 }).fit(data);
    expect(spy.mock.calls).toEqual([
      [
        expect.stringMatching(/view 'left' holds 0\.00\d+% .* ridge: 10 with balance: true/),
        expect.objectContaining({ code: 'ORTHOLEARN_LOW_VARIANCE' }),
      ],
    ]);
    spy.mockRestore();
  });

  it('is cured as the warning says', async () => {
    expect(
      await warningsOf(() => new RCOMCCA({ nComponents: 1, ridge: 10, balance: true }).fit(data)),
    ).toEqual([]);
  });
});
