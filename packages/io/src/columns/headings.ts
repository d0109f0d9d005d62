// What headings mean. A heading is looked up whole, and failing that word by word, so `shard_size` is a size.
import type { Cell } from "../formats/grid.js";

/** Each word also stands for its plural, unless that has an entry of its own. Where order counts, the best is first. */
const WORDS = {
  /** As a whole heading, these settle the column of rates. */
  rate: "rate rates lambda λ qps rps load mean weight",
  /** Loads, by what they measure. */
  count: `request req hit call invocation query queries message msg event arrival token visit visitor view pageview
    session click order transaction op operation read write doc document record rows lines files items entries keys
    packet connection sample occurrence frequency freq throughput traffic tps iops eps runs tests lag backlog depth demand volume
    anfragen requêtes`,
  bytes: "size byte memory mem rss storage store disk used heap kb mb gb tb kib mib gib tib größe taille",
  seconds: "duration elapsed runtime took seconds secs sec ms millis milliseconds minutes mins hours dauer durée",
  cores: "cpu core millicore vcpu",
  /** These measure whatever the rest of the heading names. */
  amount: "count cnt total sum value amount delta avg average cost quantity qty n usage anzahl",
  /** A rate of one of these is a fraction of the events. */
  outcome: "bounce hit miss success conversion churn open click completion pass drop loss",
  /** Numbers that describe a job, and are its load only if nothing else is. */
  detail: `min minimum max maximum median stddev stdev std variance last latest first peak p percentile latency error
    err failure failed retry retries attempt restart age limit quota timeout ttl capacity free avail available deleted
    build pods instances consumers partitions shards workers threads pids price score level temperature latitude longitude lat lon lng`,
  share: "% pct percent percentage share ratio fraction proportion cumulative cum running",
  /** A moment or a length of time, as the values show. */
  time: "time zeit",
  moment: "timestamp @timestamp ts date datetime stamp epoch unixtime datum",
  /** With large numbers these three are moments, and otherwise counts, as `orders_created` is. */
  start: "start started begin",
  end: "end ended finish finished stop completed",
  dated: "at when created updated modified generated seen expires",
  period: "year yr fy quarter month week day hour minute window interval period jahr",
  /** As a whole heading, these settle the column of names. */
  job: "job jobname jobid name id key",
  /** These name a job only if they tell the rows apart: a partition's number may need its topic too. */
  part: "shard task tenant queue expert partition",
  /** What a name is unique within. */
  scope: "namespace pod schema schemaname database db vhost classname class suite package topic cluster project",
  machine:
    "machine node host server worker broker gpu device consumer runner instance executor agent leader owner assignee",
  /** Numbers that only name a thing. */
  identifier: `uuid guid pid ppid uid gid oid inode hash sku zip postal postcode phone tel ssn ean isbn asn vlan layer zone rack slot copy replica group user
    customer account version revision line`,
  /** It may be part of a job's name, but is never its machine. */
  port: "port",
  /** Numbers that are no load, name nothing, and are no machine. */
  setting: `offset watermark lsn copies rank ranking index idx # position seq sequence row replicas replication rf pri rep priority nice
    ni pr status state health remark comment note description unit unnamed`,
  /** These take their meaning from the rest of the heading, as in `line number` and `number of hits`. */
  vague: "number num no nr code factor",
  /** As a whole key, these hold the jobs. */
  wrapper: "jobs timings times tests specs data results",
  /** As a whole key beside jobs, these describe the file. */
  version: "version schema schemaversion formatversion",
  /** So do these, whatever their number. */
  run: "runid runnumber runattempt buildid buildnumber pipelineid exitcode seed pid",
  metadata: `version schema schemaversion formatversion format meta metadata info config generator generatedby
    generated generatedat created createdat updated updatedat lastupdated timestamp commit sha branch unit units
    warnings errors links pagination statistics stats summary tool source description comment note tags`,
};

export type Meaning = keyof typeof WORDS;

const LISTS = new Map(Object.entries(WORDS).map(([meaning, words]) => [meaning as Meaning, words.split(/\s+/)]));

/** The plain names that have any of these meanings, best first. */
export const headings = (...meanings: Meaning[]): string[] =>
  meanings.flatMap((meaning) => {
    const words = LISTS.get(meaning) ?? [];
    const namesThings = meaning === "part" || meaning === "machine";
    return namesThings ? words.flatMap((word) => [word, `${word}name`, `${word}id`]) : words;
  });

/** These count only where they are asked for. */
const KEYS: readonly Meaning[] = ["outcome", "wrapper", "version", "run", "metadata"];
const MEANINGS = new Map<string, Meaning>();
for (const meaning of LISTS.keys()) {
  for (const word of headings(meaning)) if (!MEANINGS.has(word) && !KEYS.includes(meaning)) MEANINGS.set(word, meaning);
}

/** Words that end as `userid` and `nodeport` do, and mean something else. */
const NO_COMPOUND = /(?:pa|val|liqu|flu|sol|rap|br|gr|^b|^a|^m|vo)id$|(?:ex|im|re|sup|trans|air|^s)port$/;

const LONGEST_HEADING = 200;

/** A heading without its case, spacing and unit: "Rate (req/s)" is "rate". */
export const plainName = (heading: Cell): string =>
  String(heading)
    .slice(0, LONGEST_HEADING)
    .normalize()
    .toLowerCase()
    .replace(/(?<=.)[([].*[)\]]$|[\s_:#-]/g, "");

const PLAIN_NAMES = new Map(Array.from(LISTS.keys(), (meaning) => [meaning, new Set(headings(meaning))]));

/** Whether the whole of a heading has one of these meanings. */
export function isHeaded(heading: Cell, ...meanings: Meaning[]): boolean {
  const name = plainName(heading);
  return meanings.some((meaning) => PLAIN_NAMES.get(meaning)?.has(name));
}

/** Whether a heading, such as `node` or `Broker ID`, says that its column holds the jobs' machines. */
export const isMachineHeading = (heading: string): boolean => isHeaded(heading, "machine");

export const LOADS: readonly Meaning[] = ["rate", "count", "bytes", "seconds", "cores", "amount"];
export const NAMING: readonly Meaning[] = ["job", "part", "scope", "machine", "identifier", "port"];
export const MOMENTS: readonly Meaning[] = ["moment", "start", "end", "dated"];

export const isAmong = (meaning: Meaning | undefined, ...lists: (readonly Meaning[])[]): boolean =>
  meaning !== undefined && lists.some((list) => list.includes(meaning));

function meaningOfWord(word: string): Meaning | undefined {
  const [own, singular] = [MEANINGS.get(word), MEANINGS.get(word.replace(/s$/, ""))];
  if (own) return own;
  // Many tasks are a count and name none, and many days are a length of time.
  if (singular) return isAmong(singular, NAMING, MOMENTS) ? "count" : singular === "period" ? "seconds" : singular;
  if (NO_COMPOUND.test(word)) return undefined;
  return word.endsWith("id")
    ? "identifier"
    : word.endsWith("port")
      ? "port"
      : word.endsWith("offset")
        ? "setting"
        : undefined;
}

/** In lower case, with a space between words. */
const spelledOut = (heading: string): string =>
  heading
    .slice(0, LONGEST_HEADING)
    .normalize()
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replaceAll("_", " ")
    .toLowerCase();

const wordsOf = (phrase: string): string[] => phrase.match(/\p{L}+|[%#]/gu) ?? [];

/** Whether a heading is such as `bounce rate`. */
export function isRateOfOutcome(heading: string): boolean {
  const words = wordsOf(spelledOut(heading));
  return words.at(-1) === "rate" && isHeaded(words.at(-2) ?? "", "outcome");
}

export const mentions = (heading: string, meaning: Meaning): boolean =>
  wordsOf(spelledOut(heading)).some((word) => meaningOfWord(word) === meaning);

function meaningOfPhrase(phrase: string): Meaning | undefined {
  const words = wordsOf(phrase);
  const known = words.map(meaningOfWord).filter((meaning) => meaning !== undefined && meaning !== "vague");
  const load = known.findLast((meaning) => isAmong(meaning, LOADS));
  // The last word says what a thing is, and the others which one.
  const last = known.at(-1);
  if (known.includes("share")) return load === "cores" || load === "bytes" ? load : "share";
  if (last === "time" || last === "seconds") {
    const moment = known.find((meaning) => isAmong(meaning, MOMENTS));
    if (moment) return moment;
  }
  if (last === "period" && load) return load;
  // `shard-3` is a job, and no column of them.
  if (isAmong(last, NAMING)) return /\d\s*$/.test(phrase) ? undefined : last;
  if (!isAmong(last, LOADS, ["time"])) return last;
  if (last === "amount" && words.some((word) => word.startsWith("replica"))) return "setting";
  const countsDetail = last === "amount" && words.some((word) => MEANINGS.get(`${word}s`) === "detail");
  return countsDetail || known.includes("detail") ? "detail" : last;
}

/** What a heading says that its column holds, if it says. */
export function meaningOf(heading: string): Meaning | undefined {
  const text = spelledOut(heading);
  // "Hits per day" and "hits (last day)" are hits, and "share of hits" is a share.
  const phrases = text.split(/\b(?:per|by|of|in|on|to|from|for)\b|[/([]/).map(meaningOfPhrase);
  const isPerTime = /\bper\b|\/ ?(?:s|sec|min|h)\b/.test(text);
  if (isPerTime && !isAmong(phrases[0], LOADS, ["detail", "time"])) return "count";
  return phrases.find((meaning) => meaning !== undefined);
}
