import { readFileSync } from "node:fs";
import { marked } from "marked";

/** The tokens of one type in a Markdown file, at any depth. */
export function tokensOf(file, type) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(file, "utf8")), (token) => {
    if (token.type === type) found.push(token);
  });
  return found;
}

export const examplesOf = (file) =>
  tokensOf(file, "code")
    .filter(({ lang }) => /^(m?js|javascript)\b/.test(lang ?? ""))
    .map(({ text }) => text);

/** The commands of the `text` blocks that start with `$ poi` or `$ cat`, in order, each with the lines below it. */
export const runsOf = (file) =>
  tokensOf(file, "code")
    .filter(({ lang, text }) => lang === "text" && /^\$ (poi|cat) /.test(text))
    .flatMap(({ text }) => text.split(/^\$ /m).slice(1))
    .map((run) => run.trimEnd().split("\n"))
    .map(([command, ...shown]) => ({ command, shown }));
