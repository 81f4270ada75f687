import { ACCENT, GRID, INK, MUTED } from '../drawing/theme.ts';

/** Each plot is drawn at both widths, since shrinking the wide one would make its text too small. */
export const WIDTHS = { wide: 880, narrow: 350 } as const;

export const STYLE = `
* { box-sizing: border-box; }
html { color-scheme: light; -webkit-text-size-adjust: 100%; }
body { max-width: ${WIDTHS.wide + 50}px; margin: 0 auto; padding: 32px 24px 64px; background: #f5f6f8; color: ${INK};
  font: 16px/1.5 Helvetica, Arial, 'Liberation Sans', sans-serif; overflow-wrap: break-word; }
h1 { margin: 0 0 16px; font-size: 22px; line-height: 1.25; }
h2 { margin: 44px 0 6px; font-size: 21px; }
.answer, dl, figure, .table, .mistakes { margin: 0 0 16px; border: 1px solid ${GRID}; border-radius: 6px; background: white; }
.answer { padding: 18px 22px 12px; border-top: 4px solid ${ACCENT}; }
.answer p { margin: 0 0 8px; }
.subject { font-size: 19px; font-weight: bold; }
.lead { font-size: 18px; }
.score { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 14px; color: ${MUTED}; }
.score strong { color: ${ACCENT}; font-size: 46px; line-height: 1.15; }
.score span { min-width: 0; }
.mistakes { padding: 0; list-style: none; font-size: 15px; }
.mistakes li { padding: 10px 14px; }
.mistakes li + li { border-top: 1px solid ${GRID}; }
.mistakes p { margin: 0; }
.mistakes strong, .term { margin-right: 4px; }
dl { display: grid; grid-template-columns: fit-content(30%) minmax(0, 1fr); gap: 8px 24px; padding: 16px; font-size: 15px; }
dt, .term { min-width: 0; color: ${MUTED}; }
dd { margin: 0; white-space: pre-wrap; }
.checks { margin: 0; padding-left: 20px; }
.checks li { margin-bottom: 4px; }
.checks .passed { color: ${MUTED}; }
.checks strong { color: #a33a00; }
.notes { padding-left: 20px; font-size: 15px; }
nav { display: flex; flex-wrap: wrap; gap: 6px 20px; margin-top: 18px; font-size: 15px; }
a { color: #2854a8; }
.guide { margin: 0 0 12px; color: ${MUTED}; font-size: 15px; }
figure { overflow: hidden; break-inside: avoid; }
svg { display: block; width: 100%; height: auto; }
.narrow { display: none; }
figure .narrow { max-width: 460px; margin: 0 auto; }
.table { max-height: 720px; overflow: auto; }
table { width: 100%; border-spacing: 0; font-size: 14px; line-height: 1.3; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; border-bottom: 1px solid ${GRID}; background: white; text-align: right; }
tbody tr:last-child > * { border-bottom: 0; }
td { white-space: nowrap; }
small { display: block; color: ${MUTED}; font-size: 12px; }
thead th { position: sticky; top: 0; z-index: 1; background: #eceff3; font-size: 13px; vertical-align: bottom; }
th:first-child { position: sticky; left: 0; text-align: left; }
thead th:first-child { z-index: 2; }
tbody th { font-weight: normal; }
th span { display: block; min-width: 135px; max-width: 380px; }
@media screen and (max-width: 799px) {
  body { padding: 16px 12px 40px; }
  h1 { margin-bottom: 10px; font-size: 18px; }
  .answer { padding: 12px 14px 6px; font-size: 15px; }
  h2 { margin-top: 32px; font-size: 19px; }
  dl { display: block; padding: 12px; }
  dd + dt { margin-top: 8px; }
  .wide { display: none; }
  .narrow { display: block; }
  .table { max-height: 75vh; }
  th, td { padding: 6px; font-size: 13px; }
  th span { min-width: 105px; max-width: 50vw; }
}
@media print {
  body { padding: 0; background: white; }
  nav { display: none; }
  h2, .guide { break-after: avoid; }
  .table { max-height: none; overflow: visible; }
  th, td, thead th, small { padding: 3px; font-size: 10px; }
}
`;
