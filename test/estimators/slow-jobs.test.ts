import { AutoClassifier, Nystroem, OCCA, RidgeClassifier, makeMultilabel } from 'ortholearn';
import { afterEach, expect, it, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

it.each([
  ['Nystroem on many landmarks', new Nystroem({ landmarks: 7000 }), 7000, 2, 'Set landmarks lower'],
  [
    'a kernel ridge on many landmarks',
    new RidgeClassifier({ kernel: 'rbf', landmarks: 7500 }),
    7500,
    2,
    'Set landmarks lower',
  ],
  [
    "the paper's solver on many columns",
    new OCCA({ solver: 'scf', nComponents: 5, ridge: 1 }),
    40,
    3000,
    "'auto'",
  ],
  ['AutoClassifier on very many rows', new AutoClassifier(), 250_000, 40, 'A sample of the rows', 26],
])(
  '%s is announced before it starts, with an estimate and a quicker way',
  (_, estimator, rows, features, way, labels = 6) => {
    const { X, Y } = makeMultilabel({ rows, features, labels });
    // Throwing the warning ends the fit there.
    vi.spyOn(process, 'emit').mockImplementation((__, warning) => {
      throw warning;
    });
    expect(() => estimator.fit(X, Y)).toThrow(new RegExp(`roughly \\d+ minutes on one core.*${way}`));
  },
);
