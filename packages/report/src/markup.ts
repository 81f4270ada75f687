// All HTML and SVG outside Plot is written through `markup`, so text is escaped unless it is marked otherwise.

/** HTML or SVG source that is already safe to insert. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/**
 * One line of text without what XML forbids even as an entity: controls, lone surrogates, non-characters.
 * Characters that change the direction of the text around them are shown as escapes.
 */
export function printable(text: string): string {
  return text
    .replace(/[\t\n\r]+/g, ' ')
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/\p{Bidi_Control}/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function sourceOf(content: Content): string {
  if (content === undefined) return '';
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return printable(String(content)).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, i) => literal + sourceOf(contents[i])).join(''));
}

/** Users' text in HTML. It is kept from reordering its neighbours, and a long name may wrap after its separators. */
export function userText(text: string): Markup {
  const parts = text.split(/(?<=[_/=,;:])(?=[\p{L}\p{N}])/u);
  return markup`<bdi>${parts.map((part, i) => (i === 0 ? part : markup`<wbr>${part}`))}</bdi>`;
}
