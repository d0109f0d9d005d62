// Every name and number in these files is made up.
import type { Sample } from "./sample.js";

export const logs: Sample[] = [
  {
    title: "an access log with extra fields",
    file: `\
2001:db8::1 - - [31/Jan/2024:14:05:00 +0100] "GET /a?x=1 HTTP/2.0" 200 12 "-" "curl/8" "-" 0.003
10.0.0.1 - bob [31/Jan/2024:14:05:01 +0100] "GET http://ex.test/b HTTP/1.1" 200 - "-" "x \\"y\\""`,
    options: { key: "path" },
    events: ["/a 2024-01-31T13:05:00Z", "http://ex.test/b 2024-01-31T13:05:01Z"],
  },
  {
    title: "W3C with tabs, and the date apart",
    file: `\
#Version: 1.0
#Fields: date time x-edge-location sc-bytes cs-uri-stem time-taken
2024-01-31\t14:05:00\tLAX1\t392\t/a\t0.001
2024-01-31\t14:06:00\tLAX1\t392\t/b\t0.001`,
    options: { key: "cs-uri-stem" },
    events: ["/a 2024-01-31T14:05:00Z", "/b 2024-01-31T14:06:00Z"],
  },
  {
    title: "Zeek",
    file: `\
#separator \\x09
#path\tconn
#fields\tts\tuid\tid.orig_h\tduration
#types\ttime\tstring\taddr\tinterval
1706709900.123456\tC1\t10.0.0.1\t0.5
1706709960.123456\tC2\t10.0.0.2\t-
#close\t2024-01-31-15-00-00`,
    options: { key: "id.orig_h" },
    events: ["10.0.0.1 2024-01-31T14:05:00.123Z", "10.0.0.2 2024-01-31T14:06:00.123Z"],
  },
  {
    title: "logfmt after a prefix",
    file: `\
2024-01-31T14:05:00.123456+00:00 heroku[router]: at=info method=GET path="/a" host=x.test dyno=web.1 connect=1ms service=18ms status=200 bytes=13
2024-01-31T14:05:01.123456+00:00 heroku[router]: at=info method=GET path="/b" host=x.test dyno=web.1 connect=1ms service=18ms status=200 bytes=13`,
    options: { key: "path" },
    events: ["/a 2024-01-31T14:05:00.123Z", "/b 2024-01-31T14:05:01.123Z"],
  },
  {
    title: "logfmt with a pair inside quotes",
    file: `\
time=2024-01-31T14:05:00.000+01:00 level=INFO msg="job done queue=x" queue=a took=1.2s
time=2024-01-31T14:05:01.000+01:00 level=INFO msg=done queue=b took=2s`,
    options: { key: "queue" },
    events: ["a 2024-01-31T13:05:00Z", "b 2024-01-31T13:05:01Z"],
  },
  {
    title: "nested JSON Lines",
    file: `\
{"level":"info","ts":1706709900.5241,"logger":"http.log.access","request":{"uri":"/a","headers":{"Accept":["*/*"]}},"duration":0.0009,"size":10900,"status":200}
{"level":"info","ts":1706709901.5241,"logger":"http.log.access","request":{"uri":"/b"},"duration":0.0009,"size":10900,"status":200}`,
    options: { key: "request.uri" },
    events: ["/a 2024-01-31T14:05:00.524Z", "/b 2024-01-31T14:05:01.524Z"],
  },
  {
    title: "a stray line",
    file: `\
{"t":"2024-01-31","q":"a"}
panic: oops
{"t":"2024-02-01","q":"b"}`,
    options: { key: "q" },
    refusal: /line 2 is invalid JSON/,
  },
  {
    title: "a count for each row",
    file: `\
version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start end action log-status
2 123456789010 eni-1 10.0.0.1 10.0.0.2 20641 22 6 20 4249 1706709900 1706709960 ACCEPT OK`,
    options: { key: "srcaddr", time: "start", count: "packets" },
    events: ["10.0.0.1 2024-01-31T14:05:00Z ×20"],
  },
  {
    title: "a count that is not used",
    file: "_time,host,count\n2024-01-31T14:00:00.000+0000,a,12\n2024-01-31T14:00:00.000+0000,b,3\n",
    options: { key: "host" },
    events: ["a 2024-01-31T14:00:00Z", "b 2024-01-31T14:00:00Z"],
    note: /--count/,
  },
  {
    title: "a date beside a time of day",
    file: "Date,Time,q\n1/31/2024,2:05:00 PM,a\n2/1/2024,12:05:00 AM,b\n",
    options: { key: "q" },
    events: ["a 2024-01-31T14:05:00Z", "b 2024-02-01T00:05:00Z"],
  },
  {
    title: "the same in digits alone",
    file: "date,time,q\n20240131,140500,a\n20240201,000500,b\n",
    options: { key: "q" },
    events: ["a 2024-01-31T14:05:00Z", "b 2024-02-01T00:05:00Z"],
  },
  {
    title: "the same without leading zeros",
    file: "date,time,q\n2024-01-31,1405,a\n2024-02-01,905,b\n2024-02-01,130,b\n",
    options: { key: "q", time: "date,time" },
    events: ["a 2024-01-31T14:05:00Z", "b 2024-02-01T09:05:00Z", "b 2024-02-01T01:30:00Z"],
  },
  {
    title: "a date beside an hour",
    file: "date,hour,q\n2024-01-31,14,a\n2024-01-31,9,b\n",
    options: { key: "q" },
    events: ["a 2024-01-31T14:00:00Z", "b 2024-01-31T09:00:00Z"],
  },
  {
    title: "a zone in a column of its own",
    file: "time,tz,q\n2024-01-31 14:00,+01:00,a\n2024-01-31 14:00,-05:00,b\n",
    options: { key: "q" },
    events: ["a 2024-01-31T13:00:00Z", "b 2024-01-31T19:00:00Z"],
  },
  {
    title: "an hour in ten digits",
    file: "t,q\n2024013122,a\n2024013123,b\n",
    options: { key: "q" },
    events: ["a 2024-01-31T22:00:00Z", "b 2024-01-31T23:00:00Z"],
  },
  {
    title: "a minute in twelve",
    file: "t,q\n202401311405,a\n202401311406,b\n",
    options: { key: "q" },
    events: ["a 2024-01-31T14:05:00Z", "b 2024-01-31T14:06:00Z"],
  },
  {
    title: "six digits are refused",
    file: "t,q\n240131,a\n240201,b\n",
    options: { key: "q", time: "t" },
    refusal: /not in the form 20240131/,
  },
  {
    title: "so are digits with the year last",
    file: "t,q\n01312024140500,a\n02012024140500,b\n",
    options: { key: "q", time: "t" },
    refusal: /not in the form 20240131/,
  },
  {
    title: "so are ticks",
    file: "t,q\n638423067000000000,a\n638423067600000000,b\n",
    options: { key: "q", time: "t" },
    refusal: /ticks of .NET/,
  },
  {
    title: "and stamps that a spreadsheet rounded",
    file: "t,q\n1.70671E+12,a\n1.70671E+12,b\n",
    options: { key: "q", time: "t" },
    refusal: /lost its last digits/,
  },
  {
    title: "a unit in the heading",
    file: "time_ms,q\n1500,a\n2500,b\n",
    options: { key: "q", time: "time_ms" },
    events: ["a 1970-01-01T00:00:01.500Z", "b 1970-01-01T00:00:02.500Z"],
    note: /as their heading says/,
  },
  {
    title: "Kibana's export",
    file: `\
"@timestamp",q
"Jan 31, 2024 @ 14:05:00.123",a`,
    options: { key: "q" },
    events: ["a 2024-01-31T14:05:00.123Z"],
  },
  {
    title: "two spellings of one name",
    file: "t,q\n2024-01-31,café\n2024-02-01,café\n",
    options: { key: "q" },
    events: ["café 2024-01-31T00:00:00Z", "café 2024-02-01T00:00:00Z"],
  },
];
