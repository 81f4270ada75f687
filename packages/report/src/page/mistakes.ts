import { type Markup, markup, userText } from '../markup.ts';
import { formatPercent } from '../numbers.ts';

interface Claim {
  readonly label: string;
  /** What the model gave the label, if it gives probabilities. */
  readonly probability: number | undefined;
}

/** A row that the model got wrong. */
export interface Mistake {
  readonly name: string;
  /** The row's own words, or else empty. */
  readonly text: string;
  /** The true labels that it did not give, and the false ones that it gave. */
  readonly missed: readonly Claim[];
  readonly added: readonly Claim[];
}

const LONGEST_TEXT = 300;
const MOST_CLAIMS = 8;

/** A long text ends at the last whole word that fits. */
function excerptOf(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT).replace(/\s+\S{0,40}$/, '')} …` : text;
}

function claimsLine(heading: string, claims: readonly Claim[]): Markup | undefined {
  if (claims.length === 0) return undefined;
  const items = claims.slice(0, MOST_CLAIMS).map(({ label, probability }, i) => {
    const sureness = probability === undefined ? '' : `\u00A0(${formatPercent(probability)})`;
    return markup`${i > 0 ? ', ' : ''}${userText(label)}${sureness}`;
  });
  const rest = claims.length > MOST_CLAIMS ? ` and ${claims.length - MOST_CLAIMS} more` : '';
  return markup`<p><span class="term">${heading}</span> ${items}${rest}</p>`;
}

export function mistakeList(mistakes: readonly Mistake[], isClasses: boolean): Markup {
  const [ofMissed, ofAdded] = isClasses ? ['Should be', 'Was given'] : ['Missed', 'Wrongly given'];
  const items = mistakes.map(
    ({ name, text, missed, added }) =>
      markup`<li><p><strong>${userText(name)}</strong> ${userText(excerptOf(text))}</p>${claimsLine(ofMissed, missed)}${claimsLine(ofAdded, added)}</li>\n`,
  );
  return markup`<ol class="mistakes">${items}</ol>\n`;
}
