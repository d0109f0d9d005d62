/** The text of a JSON object that ends in one long list, with a line for each item so that it can be read over. */
export const jsonWithList = (opening: string, items: readonly object[]): string =>
  `{${opening}:[\n${items.map((item) => `  ${JSON.stringify(item)}`).join(",\n")}\n]}\n`;
