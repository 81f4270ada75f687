// Values from scikit-learn and SciPy: see ../fixtures/make-references.py.
export { default as references } from '../fixtures/references.json' with { type: 'json' };
