export { runProgram } from './program.ts';
export { main } from './supervision/main.ts';
