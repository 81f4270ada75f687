export { rcomcca } from '@ortholearn/solvers';
