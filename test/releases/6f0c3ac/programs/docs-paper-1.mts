import { occa } from 'ortholearn/solvers';

const A = [
  [2, 0],
  [0, 1],
];
const B = [[6]];
const C = [[1], [1]];
const cold = occa(A, B, C);
console.log(cold.objective.toFixed(3), cold.convergence.converged); // 0.500 true

const warm = occa(A, B, C, { ridge: 0.1, start: [cold.xWeights, cold.yWeights] });
console.log(warm.xWeights.to2DArray());
