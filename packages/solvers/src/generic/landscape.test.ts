import { expect, it } from 'vitest';
import { cross, randomMatrix } from '../../../../test/support/matrices.ts';
import { allPairs } from '../pair-weights.ts';
import {
  addBlocks,
  dotBlocks,
  normOfBlocks,
  orthonormalise,
  retractBlocks,
  scaleBlocks,
  toTangent,
} from '../stiefel.ts';
import { jointLandscape, oneViewLandscape } from './landscape.ts';

const views = [7, 5, 4].map((columns, seed) => randomMatrix(20, columns, seed));
const problemOf = (count) => ({
  scatters: views.slice(0, count).map((view) => cross(view, view)),
  pairs: allPairs(count).map(({ i, j }) => ({ i, j, weight: 1 + i + j, cross: cross(views[i], views[j]) })),
});

it.each([
  ['one view', 1, oneViewLandscape(cross(views[0], views[0]), randomMatrix(7, 2, 9))],
  ['two views', 2, jointLandscape(problemOf(2))],
  ['three views', 3, jointLandscape(problemOf(3))],
])('the gradient and the Hessian of %s agree with central differences', (_, count, landscape) => {
  for (let seed = 0; seed < 5; seed++) {
    const at = views
      .slice(0, count)
      .map(({ columns }, s) => orthonormalise(randomMatrix(columns, 2, 10 * seed + s)));
    const direction = at.map((x, s) => toTangent(x, randomMatrix(x.rows, 2, 100 + 10 * seed + s)));
    const step = 1e-5;
    const [here, ahead, behind] = [0, step, -step].map((length) =>
      landscape(retractBlocks(at, direction, length)),
    );

    expect((ahead.value - behind.value) / (2 * step)).toBeCloseTo(dotBlocks(here.gradient, direction), 6);
    const change = scaleBlocks(addBlocks(ahead.gradient, -1, behind.gradient), 1 / (2 * step)).map(
      (block, s) => toTangent(at[s], block),
    );
    expect(normOfBlocks(addBlocks(change, -1, here.hessian(direction))) / normOfBlocks(change)).toBeLessThan(
      1e-6,
    );
  }
});
