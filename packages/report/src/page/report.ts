import { createHash } from 'node:crypto';
import { Markup, markup, userText } from '../markup.ts';
import { describeMetric } from '../metrics.ts';
import { explainScore, formatValue } from '../words/scores.ts';
import type { ReportData } from './report-data.ts';
import { sectionsOf } from './sections.ts';
import { STYLE } from './style.ts';

/** Allows the one style sheet, and the empty icon that keeps browsers from asking for a favicon. */
function contentSecurityPolicy(): string {
  const hash = createHash('sha256').update(STYLE).digest('base64');
  return `default-src 'none'; style-src 'sha256-${hash}'; img-src data:; base-uri 'none'; form-action 'none'`;
}

function answerCard({
  subject,
  lead = [],
  score,
  where,
  sentences,
}: NonNullable<ReportData['answer']>): Markup {
  const paragraphs = [explainScore(score).join(' '), ...sentences].filter(Boolean);
  return markup`<div class="answer">
<p class="subject">${userText(subject)}</p>
${lead.map((text) => markup`<p class="lead">${userText(text)}</p>`)}<p class="score"><strong>${formatValue(score.value)}</strong> <span>${userText(describeMetric(score.metric).title)} ${where}</span></p>
${paragraphs.map((text) => markup`<p>${userText(text)}</p>`)}
</div>`;
}

/** One HTML file that holds all its plots, runs no script and makes no request. */
export function renderReport(data: ReportData): string {
  const { title, answer } = data;
  const sections = sectionsOf(data);
  const links = sections.map(({ id, heading }) => markup`<a href="#${id}">${heading}</a>`);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<h1>${userText(title)}</h1>
${answer && answerCard(answer)}
${links.length > 1 ? markup`<nav aria-label="Sections">${links}</nav>` : undefined}
</header>
<main>
${sections.map(({ id, heading, content }) => markup`<section id="${id}"><h2>${heading}</h2>\n${content}</section>\n`)}
</main>
</body>
</html>
`.source;
}
