// Float64 SIMD kernels. Callers give positions and strides in floats; pointers within are in bytes.
export { gemm } from './gemm';
export { updateAndMultiply } from './symmetric';
export { axpy, dot, reflect, rotate } from './vector';
