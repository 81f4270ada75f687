import { addScaled, identity, symmetricPart } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { largest, product, randomMatrix } from '../../../test/support/matrices.ts';
import { inverseRoot } from './stiefel.ts';

it.each([0, 1e-17, 1e-9, 1e-5, 1e-3, 5e-3, 0.1])(
  'the inverse root R of a matrix %d from the identity has R A R = I, to rounding',
  (distance) => {
    const a = addScaled(identity(7), distance, symmetricPart(randomMatrix(7, 7)));
    const root = inverseRoot(a);
    expect(largest(addScaled(product(root, product(a, root)), -1, identity(7)))).toBeLessThan(1e-14);
  },
);
