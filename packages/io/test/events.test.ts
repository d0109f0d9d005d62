import { FileError, parseDuration, readEvents } from "@poi/io";
import fc from "fast-check";
import { expect, test } from "vitest";

const encode = (text) => new TextEncoder().encode(text);

async function read(source, options = {}) {
  const events = [];
  const bytes = typeof source === "string" ? encode(source) : source;
  const notes = await readEvents(bytes, { key: "key", time: "time", ...options }, (key, time) =>
    events.push([key, new Date(Math.floor(time)).toISOString()]),
  );
  return { events, notes };
}

const logOf = (times) => `time,key\n${times.map((time) => `"${time}",a`).join("\n")}\n`;
const timesOf = async (times, options) => (await read(logOf(times), options)).events.map(([, time]) => time).sort();

test.each([
  "2024-01-31T14:05:00Z",
  "2024-01-31 14:05",
  "2024-01-31t14:05:00.000000z",
  "2024-01-31 14:05:00,000",
  "2024-01-31 14:05:00 UTC",
  "2024-01-31T19:35:00+05:30",
  "2024-01-31 09:05:00 -0500 EST",
  "2024-02-01 00:05:00+10",
  "2024-01-31T15:05:00+01:00[Europe/Paris]",
  "2024-01-31 06:05:00 PST",
  "2024/1/31 2:05 PM",
  "2024. 01. 31. 14:05",
  "20240131T140500Z",
  "20240131140500",
  "31.01.2024 14.05.00",
  "31/01/2024, 14:05",
  "1/31/24 2:05:00\u202fp.m.",
  "31-Jan-24 14:05",
  "January 31st, 2024 at 2:05pm",
  "Wed, 31 Jan 2024 14:05:00 GMT",
  "Wed Jan 31 14:05:00 UTC 2024",
  "Wed Jan 31 2024 15:05:00 GMT+0100 (Central European Standard Time)",
  "[31/Jan/2024:14:05:00 +0000]",
  "1706709900",
  "1706709900.0",
  "1706709900,0",
  "1,706,709,900",
  "1706709900000",
  "1706709900000000",
  "1706709900000000000",
])("%s is read", async (time) => {
  expect(await timesOf([time])).toEqual(["2024-01-31T14:05:00.000Z"]);
});

test.each([
  ["2024-01-31 12:00 AM", "2024-01-31T00:00:00.000Z"],
  ["2024-01-31 12:00 PM", "2024-01-31T12:00:00.000Z"],
  ["2024-01-31T24:00:00Z", "2024-02-01T00:00:00.000Z"],
  ["2016-12-31T23:59:60Z", "2016-12-31T23:59:59.999Z"],
  ["2024-01-31T23:59:59.99999Z", "2024-01-31T23:59:59.999Z"],
  ["1706709599999999999", "2024-01-31T13:59:59.999Z"],
  ["2024-02-29", "2024-02-29T00:00:00.000Z"],
  ["20240229", "2024-02-29T00:00:00.000Z"],
  ["03.04.2024", "2024-04-03T00:00:00.000Z"],
  ["03/03/2024", "2024-03-03T00:00:00.000Z"],
  ["1/31/90", "1990-01-31T00:00:00.000Z"],
])("%s is %s", async (time, expected) => {
  expect(await timesOf([time])).toEqual([expected]);
});

test.each([
  "2023-02-29",
  "2024-13-01",
  "2024-01-31T25:00",
  "2024-01-31 13:00 PM",
  "2024-01-31 14:05 IST",
  "31 Foo 2024",
  "14:05",
  "yesterday",
])("%s is refused with its row", async (time) => {
  await expect(timesOf(["2024-01-01", time])).rejects.toThrow(`row 3: "${time}" is not a`);
});

test("a later date settles the order of the earlier ones", async () => {
  const days = async (times) => (await timesOf(times)).map((time) => time.slice(0, 10));
  expect(await days(["03/04/2024", "13/04/2024"])).toEqual(["2024-04-03", "2024-04-13"]);
  expect(await days(["03/04/2024", "03/13/2024"])).toEqual(["2024-03-04", "2024-03-13"]);
});

test.each([
  [["03/04/2024", "05/04/2024"], { dateOrder: "mdy" }, "2024-03-04T00:00:00.000Z"],
  [["18-01-31"], { dateOrder: "ymd" }, "2018-01-31T00:00:00.000Z"],
  [["45322.5"], { timeUnit: "spreadsheet" }, "2024-01-31T12:00:00.000Z"],
  [["1706709900", "0"], { timeUnit: "s" }, "1970-01-01T00:00:00.000Z"],
])("%j names the option that settles it", async (times, options, first) => {
  await expect(timesOf(times)).rejects.toMatchObject({ option: Object.keys(options)[0] });
  expect((await timesOf(times, options))[0]).toBe(first);
});

test("dates in two orders are refused", async () => {
  await expect(timesOf(["13/04/2024", "04/13/2024"])).rejects.toMatchObject({ row: 3, option: "dateOrder" });
});

test("small numbers are seconds, with a note", async () => {
  const { events, notes } = await read(logOf(["0", "30000.5"]));
  expect(events[1][1]).toBe("1970-01-01T08:20:00.500Z");
  expect(notes.join()).toContain("seconds");
});

test("a log reads the same however it was saved", async () => {
  const { events } = await read("time,key\n2024-01-31T14:05:00Z,café\n2024-02-01T00:00:00Z,7\n");
  for (const variant of [
    "sep=;\r\nExport of events\r\n\r\n Time ; KEY \r\n31.01.2024 14:05; café\r\n;\r\n01.02.2024 00:00;7\r\n",
    Buffer.from("\ufeffkey\ttime\rcafé\t2024-01-31 14:05\r7\t2024-02-01", "utf16le"),
    '{"time":1706709900,"key":"café"}\n{"key":7,"time":1706745600}\n',
    '[{"time":"2024-01-31T14:05:00Z","key":"café"},{"time":"2024-02-01","key":7}]',
  ]) {
    expect((await read(variant)).events).toEqual(events);
  }
  expect((await read("2024-01-31T14:05:00Z,café\n2024-02-01,7\n", { time: "1", key: "2" })).events).toEqual(events);
});

test("several columns form a key", async () => {
  const { events } = await read("topic,partition,time\norders,3,2024-01-31\n", { key: "topic,partition" });
  expect(events[0][0]).toBe("orders/3");
});

test("a row with no key or time is refused, or left out with a note", async () => {
  const log = "time,key\n2024-01-01,a\n2024-01-02,\nN/A,b\n2024-01-03,NA\n";
  await expect(read(log)).rejects.toMatchObject({ row: 3, option: "skipMissing" });
  const { events, notes } = await read(log, { skipMissing: true });
  expect(events.map(([key]) => key)).toEqual(["a", "NA"]);
  expect(notes.join()).toContain("2 rows");
});

test("a missing column and an empty log are refused", async () => {
  await expect(read("time,tenant\n2024-01-01,a\n")).rejects.toMatchObject({ option: "key" });
  await expect(read("time,key\n")).rejects.toThrow("no events");
});

test("events are handed over while the log is still arriving", async () => {
  let [sent, received, mostBehind] = [0, 0, 0];
  async function* chunks() {
    yield encode("time,key\n");
    for (; sent < 200_000; sent += 1000) {
      mostBehind = Math.max(mostBehind, sent - received);
      yield encode("2024-01-31T14:05:00Z,a\n".repeat(1000));
    }
  }
  await readEvents(chunks(), { key: "key", time: "time" }, () => received++);
  expect(received).toBe(200_000);
  expect(mostBehind).toBeLessThan(100_000);
});

const anyDate = fc.date({ min: new Date("1975-01-01"), max: new Date("2068-01-01"), noInvalidDate: true });

test("what Date writes is read back", async () => {
  await fc.assert(
    fc.asyncProperty(anyDate, async (date) => {
      date.setUTCMilliseconds(0);
      const local = (locale) => date.toLocaleString(locale, { timeZone: "UTC" });
      const forms = [date.toISOString(), date.toUTCString(), date.toString(), local("en-US"), String(date.getTime())];
      expect(await timesOf(forms, { dateOrder: "mdy" })).toEqual(forms.map(() => date.toISOString()));
      expect(await timesOf([local("en-GB")], { dateOrder: "dmy" })).toEqual([date.toISOString()]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a damaged time is read or refused with its row, and nothing else happens", async () => {
  const written = anyDate.chain((date) =>
    fc.constantFrom(date.toISOString(), date.toUTCString(), date.toLocaleString("en-US"), String(date.getTime())),
  );
  const noise = fc.string({ unit: fc.constantFrom(..."0123456789 -+/.:,TZeapm[]é"), maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(written, fc.nat(30), fc.nat(3), noise, async (text, at, cut, insert) => {
      const outcome = await timesOf([text.slice(0, at) + insert + text.slice(at + cut)]).catch((error) => error);
      if (outcome instanceof FileError) expect(outcome.row).toBe(2);
      else expect(outcome).toEqual([expect.stringMatching(/Z$/)]);
    }),
    { seed: 2, numRuns: 2000 },
  );
});

test("lengths of time are read, and doubtful ones are not", () => {
  const lengths = { "500ms": 500, "1.1s": 1100, "15m": 9e5, "1H": 36e5, "1h30m": 54e5, "7 days": 6048e5, week: 6048e5 };
  for (const [text, milliseconds] of Object.entries(lengths)) expect(parseDuration(text)).toBe(milliseconds);
  for (const text of ["", "60", "0s", "-1h", "1M", "1mo", "0.5ms", "1h30", "1e99w"]) {
    expect(parseDuration(text)).toBeUndefined();
  }
});
