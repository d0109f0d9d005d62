// The logs of web servers and of the system.
import { type Line, mapLines } from "../../bytes/lines.js";
import { type Row, isMostly } from "../grid.js";
import { Records } from "../records.js";
import { splitWords } from "../text/spaced.js";
import { type LineFormat, patternRows, strayRow } from "./line-format.js";

/** After a virtual host, if there is one. Whatever follows the size, or the agent, is a server's own addition. */
const ACCESS =
  /^(?:\S+ )??(\S+(?:, \S+){0,20}) \S+ (\S+|[^[\s-][^[]{0,100}) \[(\d[^\]]{9,40})\] "(.*?)" (\d{3}|-) (\d+|-)(?: "(.*?)(?<!\\)" "(.*?)(?<!\\)")?(?!\S)/;
const REQUEST = /^([A-Z_-]+) +([^?]*?)(?:\?.*?)?(?: HTTP\/[\d.]+)?$/;

/** Common and Combined Log Format. A request that is no HTTP has no method and no path. */
export const accessLog: LineFormat = {
  matches: (lines) => isMostly(lines, ({ text }) => ACCESS.test(text)),
  gridOf(text) {
    const rowOf = (line: Line): Row => {
      const fields = ACCESS.exec(line.text) as (string | undefined)[] | null;
      if (!fields) return strayRow(line, "an access log");
      const [, host = "", user = "", time = "", request = "", status = "", bytes = "", referrer = "", agent = ""] =
        fields;
      const [, method = "", path = ""] = REQUEST.exec(request) ?? [];
      return {
        number: line.number,
        cells: [host, user, time, method, path, status, bytes === "-" ? "0" : bytes, referrer, agent],
      };
    };
    const header = ["host", "user", "time", "method", "path", "status", "bytes", "referrer", "agent"];
    return { batches: mapLines(text, rowOf), header, isLog: true };
  },
};

const FIELDS = /^#Fields(?::|\t)\s*(.*)/i;

/** The W3C's extended format. A server that restarts names its fields again, and they may differ. */
export const w3cLog: LineFormat = {
  matches: (lines) =>
    lines[0].text.startsWith("#") && lines.some(({ text }) => FIELDS.test(text) && !/[,;]/.test(text)),
  gridOf(text) {
    const records = new Records();
    let fields: string[] = [];
    const rowOf = (line: Line): Row | undefined => {
      if (line.text.startsWith("#")) {
        fields = FIELDS.exec(line.text)?.[1].split(/\s+/) ?? fields;
        return undefined;
      }
      const cells = line.text.includes("\t") ? line.text.split("\t") : splitWords(line.text);
      if (cells.length !== fields.length) return strayRow(line, `${fields.length} fields, as #Fields has it`);
      return records.rowOf(Object.fromEntries(fields.map((field, column) => [field, cells[column]])), line.number);
    };
    return { batches: mapLines(text, rowOf), header: records.header, isLog: true };
  },
};

const SYSLOG =
  /^([A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)?|\d{4}-\d\d-\d\dT[\d:.]+[-+][\d:]+) (\S+) ([^\s:[]+)(?:\[(\d+)\])?:(?: (.*))?$/;

export const syslog: LineFormat = {
  matches: (lines) => SYSLOG.test(lines[0].text) && isMostly(lines, ({ text }) => SYSLOG.test(text)),
  gridOf: (text) => ({
    batches: patternRows(text, SYSLOG, "syslog"),
    header: ["time", "host", "program", "pid", "message"],
    isLog: true,
  }),
};
