import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';

export const atLine = (file: string, line: number): string => `${file}, line ${line}`;

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export function showSome(items: readonly unknown[], most = 5): string {
  // One more name takes no more room than "and 1 more".
  if (items.length <= most + 1) return items.map(show).join(', ');
  return `${items.slice(0, most).map(show).join(', ')} and ${items.length - most} more`;
}

/** A library's message, which may quote the user's text. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.slice(0, 200).replace(/\p{Cc}/gu, (control) => show(control).slice(1, -1));
}

/** Names an option both ways, as in "skipLines (--skip-lines N)". */
export function setting(option: string, example: string): string {
  return `${option} (--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)} ${example})`;
}

/** Stands before the errors of many unclear columns. */
export const offerOfColumns = (): string =>
  `Set ${setting('columns', 'NAMES')} to the only ones to use, and ${setting('text', 'NAMES')} to any that are free text. Or settle each:`;

export function invalidFile(place: string, fault: string): OrtholearnError {
  return new OrtholearnError('INVALID_FILE', `${place}: ${fault}`);
}

export function ambiguousFile(place: string, fault: string): OrtholearnError {
  return new OrtholearnError('AMBIGUOUS_FILE', `${place}: ${fault}`);
}

export function raise(error: OrtholearnError): never {
  throw error;
}
