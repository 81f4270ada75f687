import { createHash } from 'node:crypto';
import { Markup, markup } from '../markup.ts';
import { type ReportData, readReportData } from './report-data.ts';
import { sectionsOf } from './sections.ts';
import { STYLE } from './style.ts';

/** Allows the one style sheet, and the empty icon that keeps browsers from asking for a favicon. */
function contentSecurityPolicy(): string {
  const hash = createHash('sha256').update(STYLE).digest('base64');
  return `default-src 'none'; style-src 'sha256-${hash}'; img-src data:; base-uri 'none'; form-action 'none'`;
}

/** One HTML file that holds all its plots, runs no script and makes no request. */
export function renderReport(data: ReportData): string {
  const { title, facts, notes = [] } = readReportData(data);
  const sections = sectionsOf(data);
  const factItems = facts.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`);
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
<h1>${title}</h1>
${facts.length > 0 ? markup`<dl>${factItems}</dl>` : undefined}
${notes.map((note) => markup`<p class="note">${note}</p>`)}
${links.length > 1 ? markup`<nav aria-label="Sections">${links}</nav>` : undefined}
</header>
<main>
${sections.map(({ id, heading, content }) => markup`<section id="${id}"><h2>${heading}</h2>\n${content}</section>\n`)}
</main>
</body>
</html>
`.source;
}
