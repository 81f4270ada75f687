import type { Plan } from '@ortholearn/tables';

/** The names of the columns of a format that has none. With a schema they are its own, so a model reads texts from any such format. */
export function textColumnsFor({ schemaColumns }: Plan): { id: string; text: string; label: string } {
  return {
    id: schemaColumns?.id ?? 'id',
    text: schemaColumns?.loneText ?? 'text',
    label: schemaColumns?.y ?? 'label',
  };
}
