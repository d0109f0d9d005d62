export const figure = (value: number, digits = 3): string =>
  value.toLocaleString("en-US", { maximumSignificantDigits: digits });

export const whole = (value: number): string => value.toLocaleString("en-US");
export const duration = (seconds: number): string =>
  seconds < 1 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`;
export const ratio = (value: number): string => `${figure(value)}×`;
export const megabytes = (bytes: number): string => `${whole(Math.round(bytes / 1e6))} MB`;
export const percent = (share: number): string => (share < 1e-6 ? "< 0.0001%" : `${figure(100 * share, 2)}%`);

/** A table whose columns line up in a terminal too. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, column) => Math.max(3, title.length, ...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** Puts `content` between the page's markers for `name`. */
export function replaceBetweenMarkers(page: string, name: string, content: string): string {
  const [opening, closing] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start) throw new Error(`The page has no ${opening} followed by ${closing}`);
  return `${page.slice(0, start)}${opening}\n\n${content}\n\n${page.slice(end)}`;
}
