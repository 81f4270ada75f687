// Float64 SIMD kernels. Callers give positions and strides in floats; pointers within are in bytes.
export { decay } from './decay';
export { manhattan, manhattanOfBytes } from './distances';
export * from './elementwise';
export { gemm, gemmPacked, moveScratch, pack } from './gemm';
export { sparseProduct, sparseTimesSparse } from './sparse';
export { updateAndMultiply } from './symmetric';
export { axpy, dot, reflect, rotate } from './vector';
