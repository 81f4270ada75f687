// What a worker thread can be asked to do, by name.
export { refit, runTask } from '@ortholearn/node';
export { solveView } from '@ortholearn/transformers';
