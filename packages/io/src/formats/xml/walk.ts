import { FileError } from "../../file-error.js";
import { MOST_DEPTH, MOST_VALUE_CHARACTERS, tooDeep } from "../../limits.js";

/** Looks up an attribute of the element that is opening. */
export type Attributes = (name: string) => string | undefined;

/** Names come without their namespace's prefix. */
export interface XmlVisitor {
  open(name: string, attribute: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES = new Map(Object.entries({ amp: "&", apos: "'", gt: ">", lt: "<", quot: '"' }));
const LAST_CODE_POINT = 0x10ffff;

/** Only XML's own entities. The parser's decoder would cut a character beyond 16 bits. */
function decoded(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(#x[\da-f]+|#\d+|\w+);/gi, (whole, name: string) => {
    if (!name.startsWith("#")) return ENTITIES.get(name) ?? whole;
    const code = Number(`0${name.slice(1)}`);
    return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : whole;
  });
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Streams a document past `visitor`. No DTD is read, so no entity can expand or fetch anything. */
export async function walkXml(text: Iterable<string> | AsyncIterable<string>, visitor: XmlVisitor): Promise<void> {
  const { Parser } = await import("saxen");
  const refuse = ({ message }: Error): never => {
    throw new FileError(`invalid XML: ${message.slice(0, 100)}`);
  };
  let [depth, sinceTag] = [0, 0];
  const parser = new Parser()
    .on("error", refuse)
    .on("warn", refuse)
    .on("attention", (declaration) => {
      if (declaration.includes("<!ENTITY")) throw new FileError("the XML declares entities, which are never expanded");
    })
    .on("text", (raw) => visitor.text?.(decoded(raw)))
    .on("cdata", (raw) => visitor.text?.(raw))
    .on("openTag", (name, attributes) => {
      if (++depth > MOST_DEPTH) throw tooDeep("XML");
      sinceTag = 0;
      visitor.open(localName(name), (wanted) => {
        const all = attributes() || {};
        for (const key in all) if (key === wanted || key.endsWith(`:${wanted}`)) return decoded(all[key]);
        return undefined;
      });
    })
    .on("closeTag", (name) => {
      depth--;
      visitor.close?.(localName(name));
    });
  for await (const chunk of text) {
    sinceTag += chunk.length;
    parser.write(chunk);
    if (sinceTag > MOST_VALUE_CHARACTERS)
      throw new FileError(`one XML value is longer than the limit of ${MOST_VALUE_CHARACTERS / 2 ** 20} MiB`);
  }
  parser.end();
}
