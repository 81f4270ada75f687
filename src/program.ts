// The part of the command line that needs the library. cli.ts loads it where a command runs.
export { runProgram } from '@ortholearn/cli';
