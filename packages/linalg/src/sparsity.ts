// What "sparse" means, for each purpose: the greatest share of a matrix's entries that may be other than zero.

/** Sparse loops beat the dense kernels. */
export const SPARSE_FOR_SPEED = 0.08;
/** The columns are taken for counts or indicators, which centring would fill and standardising would inflate. */
export const SPARSE_AS_TERMS = 0.2;
/** Most entries are zero, so that the sparse form is the smaller. */
export const SPARSE_BY_MAJORITY = 0.5;
