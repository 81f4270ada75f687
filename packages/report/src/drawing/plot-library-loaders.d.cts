export function requirePlot(): unknown;
export function requireLinkedom(): unknown;
