// Finds methods by the names that --method takes.
import { matricesOf, show, suggest } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { usageError } from '../setup.ts';
import type { Method, Setting } from './method.ts';
import { TABLE_METHODS, VIEW_METHODS, tableMethod, viewMethods } from './paper.ts';
import { GENERAL_RECIPES, VIEW_RECIPES } from './recipes.ts';

const FOR_ANY = Object.keys(GENERAL_RECIPES);
const FOR_VIEWS = [...VIEW_METHODS, ...Object.keys(VIEW_RECIPES)];

/** The methods whose models keep no training row, or need not. */
export const COMPACT_METHODS = ['auto', 'svm', 'boosting', 'logistic'];

export const METHODS_HELP = `
Methods:
  any data   ${FOR_ANY.toReversed().join(', ')}
  one table  ${TABLE_METHODS.join(', ')}
  views      ${FOR_VIEWS.join(', ')}

What the names mean:
  auto         a blend of several models that tunes itself; start here
  svm          a linear support vector machine; quick and small, for texts
  boosting     gradient-boosted trees; for tables, with their gaps as they are
  embedding    smaller vectors that find better neighbours, for embed; then a vote
  occa-knn     a vote of the nearest rows, in features that OCCA finds to follow
               the labels (OCCA is orthogonal canonical correlation analysis)
  kernel-occa  the same with a kernel, for curved structure
  ridge        least squares on the labels, linear or with a kernel
  logistic     logistic regression
  rcomcca      fuses the views into features that agree, then votes

  The others are those of the OCCA paper, for comparison:
  mlknn        ML-kNN, a Bayesian vote of the nearest rows, on the raw features
  occa-scf     ML-kNN after OCCA by the paper's solver, which stops at 30 sweeps
  cca, ls-cca, occa-ssy
               ML-kNN after classical CCA, least-squares CCA or greedy OCCA
  …-aug        the same, with the raw features kept beside the new ones
  views        the nearest row in each view alone; concat sets all side by side
  mcca, omcca-ss
               fusion by multiset CCA, or by its greedy orthogonal form
  rcomcca-…    fusion by Gauss-Seidel (g) or Jacobi (j) updates, over all pairs
               of views (uniform), a spanning tree, or the most alike (top-p)`;

/** Refuses a misspelt name, or a flag that the named methods cannot honour, before any file is read. */
export function checkMethodNames(
  names: readonly string[],
  flags: Pick<Setting, 'tuneFor' | 'compact'>,
): void {
  const known = [...FOR_ANY.toReversed(), 'all', ...TABLE_METHODS, ...FOR_VIEWS];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const completions = known.filter((name) => name.startsWith(unknown));
    throw usageError(
      `There is no method ${show(unknown)}.${suggest(unknown, completions.length > 0 ? completions : known)}`,
    );
  }
  if (flags.tuneFor !== undefined && !names.includes('auto') && !names.includes('all'))
    throw usageError('--tune-for is for the method auto, which alone tunes a threshold.');
  if (flags.compact && !names.every((name) => COMPACT_METHODS.includes(name)))
    throw usageError(
      `--compact is for the methods ${COMPACT_METHODS.join(', ')}. The others keep training rows.`,
    );
}

export function methodsNamed(names: readonly string[], setting: Setting): Method[] {
  const isTable = isMatrix(setting.data.X);
  const suitable = [...(isTable ? TABLE_METHODS : FOR_VIEWS), ...FOR_ANY];
  return [...new Set(names.flatMap((name) => (name === 'all' ? suitable : name)))].flatMap((name) => {
    const [view, ...others] = matricesOf(setting.data.X);
    if (!isTable && others.length === 0 && TABLE_METHODS.includes(name))
      return tableMethod(name, { ...setting, data: { ...setting.data, X: view }, isLoneView: true });
    if (!suitable.includes(name)) {
      throw usageError(
        `The method ${show(name)} is for ${isTable ? 'views (--view NAME=FILE)' : 'one table'}. For this data there are: ${suitable.join(', ')}.`,
      );
    }
    const recipe = (GENERAL_RECIPES[name] ?? VIEW_RECIPES[name])?.(setting);
    return recipe ? { name, ...recipe } : (isTable ? tableMethod : viewMethods)(name, setting);
  });
}
