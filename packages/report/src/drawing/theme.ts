/** Fonts with the same metrics, which `textWidth` relies on. */
export const FONT = 'Helvetica, Arial, Liberation Sans, sans-serif';
export const FONT_SIZE = 12;

export const INK = '#1f2933';
export const MUTED = '#5b6673';
export const GRID = '#e2e6eb';
export const NEUTRAL = '#b9c0c9';

/** No grey, which stands for "other". */
export const COLOURS = [
  '#3566c4',
  '#ee8a1d',
  '#2f9e5b',
  '#d93d42',
  '#9059d6',
  '#25b5c9',
  '#8c5a3c',
  '#ef7fbe',
  '#b5b521',
  '#16335f',
] as const;
export const [ACCENT, HIGHLIGHT] = COLOURS;
