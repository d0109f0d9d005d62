// A spreadsheet runs a CSV cell that starts with = + - or @, unless an apostrophe comes first. A name that already
// has such apostrophes gets one more, so that reading undoes writing exactly.

export const shieldFormula = (text: string): string => (/^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text);

export const unshieldFormula = (text: string): string =>
  text.startsWith("'") && /^'+[=+\-@\t\r]/.test(text) ? text.slice(1) : text;
