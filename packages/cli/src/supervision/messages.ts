// What a command's process and its supervisor say to each other.
import type { Destination } from '@ortholearn/node';

export type CommandMessage =
  /** What to tell the user if the command is stopped. */
  | { kind: 'advice'; text: string }
  /** A file to remove if the command ends without committing it. */
  | { kind: 'temporary'; path: string }
  /** Starts a line of progress, or says what share of its work is done. */
  | { kind: 'progress-start'; label: string }
  | { kind: 'progress'; share: number }
  /** Asks for that line to be erased. An empty reply says that it is. */
  | { kind: 'progress-end' }
  /** Asks for the written files to be put in their places. It is answered by a `CommitReply`. */
  | { kind: 'commit'; files: Destination[] };

export interface CommitReply {
  failure?: { path: string; reason: string };
}

/** The environment variable that holds the supervisor's process id, in the command's process. */
export const SUPERVISOR_VARIABLE = 'ORTHOLEARN_SUPERVISOR';

/** The exit code after an error of the user's. */
export const BAD_INPUT = 2;
