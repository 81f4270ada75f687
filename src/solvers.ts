export { type Convergence, occa, rcomcca, scf } from '@ortholearn/transformers';
