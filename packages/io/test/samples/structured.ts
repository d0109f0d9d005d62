// Every name and number in these files is made up.
import type { Sample } from "./sample.js";

export const structured: Sample[] = [
  {
    title: "timings beside their sum and a date",
    file: `{"a":12,"b":3,"total":15,"count":2,"generated":"2024-01-31"}`,
    jobs: { a: 12, b: 3 },
    note: /describes the file/,
  },
  {
    title: "timings under a key",
    file: `{"schema_version":1,"window_seconds":60,"rates":{"a":12,"b":3}}`,
    jobs: { a: 12, b: 3 },
    note: /under "rates"/,
  },
  {
    title: "a start and an end for each file",
    file: `{"numFailedTests":0,"numPassedTests":5,"startTime":1706709900000,"success":true,"testResults":[{"name":"/a.test.js","startTime":1706709900000,"endTime":1706709905000,"status":"passed","message":"","assertionResults":[{"title":"x","duration":5}]},{"name":"/b.test.js","startTime":1706709901000,"endTime":1706709913000,"status":"passed","message":"","assertionResults":[]}]}`,
    jobs: { "/a.test.js": 5, "/b.test.js": 12 },
  },
  {
    title: "RSpec's report",
    file: `{"version":"3.12.0","examples":[{"id":"./spec/a_spec.rb[1:1]","description":"x","status":"passed","file_path":"./spec/a_spec.rb","line_number":4,"run_time":1.5},{"id":"./spec/a_spec.rb[1:2]","description":"y","status":"passed","file_path":"./spec/a_spec.rb","line_number":9,"run_time":0.5}],"summary":{"duration":2.0,"example_count":2},"summary_line":"2 examples"}`,
    jobs: { "./spec/a_spec.rb[1:1]": 1.5, "./spec/a_spec.rb[1:2]": 0.5 },
  },
  {
    title: "rows under ClickHouse's list of headings",
    file: `{"meta":[{"name":"t","type":"String"},{"name":"c","type":"UInt64"},{"name":"port","type":"UInt64"}],"data":[["a","12",80],["b","3",81]],"rows":2}`,
    jobs: { a: 12, b: 3 },
  },
  {
    title: "a pandas frame, split",
    file: `{"columns":["job","rate"],"index":[0,1],"data":[["a",12],["b",3]]}`,
    jobs: { a: 12, b: 3 },
  },
  {
    title: "buckets with keys in parts",
    file: `{"aggregations":{"t":{"after_key":{"u":"b","r":1},"buckets":[{"key":{"u":"a","r":1},"doc_count":12},{"key":{"u":"b","r":1},"doc_count":3}]}}}`,
    jobs: { "a/1": 12, "b/1": 3 },
  },
  {
    title: "JUnit XML",
    file: `<testsuite name="s" time="1,203.5"><testcase classname="A" name="x" time="1,200.5"/><testcase classname="A" name="y" time="3"><failure>a &lt; b</failure></testcase></testsuite>`,
    jobs: { "A/x": 1200.5, "A/y": 3 },
  },
  {
    title: "JUnit cases that add up",
    file: `<testsuite name="s"><testcase classname="A" name="x" time="0.1"/><testcase classname="A" name="y" time="0.2"/></testsuite>`,
    options: { jobColumn: "classname" },
    jobs: { A: 0.3 },
  },
  {
    title: "XML that declares entities",
    file: `<?xml version="1.0"?><!DOCTYPE t [<!ENTITY e "eeee">]><testsuite><testcase name="&e;" time="1"/></testsuite>`,
    refusal: /never expanded/,
  },
  {
    title: "a record of pairs on each line",
    file: "queue=a depth=12 port=80\nqueue=b depth=3 port=81\n",
    jobs: { a: 12, b: 3 },
  },
  { title: "the same with commas", file: "name=a, rate=12, port=80\nname=b, rate=3, port=81\n", jobs: { a: 12, b: 3 } },
  { title: "one line of names and rates", file: "a=12 b=3 c=5\n", jobs: { a: 12, b: 3, c: 5 } },
  {
    title: "a counter in OpenMetrics",
    file: `\
# TYPE reqs counter
# UNIT reqs requests
reqs_total{q="a"} 12
reqs_created{q="a"} 1706709900
reqs_total{q="b"} 3e0
reqs_created{q="b"} 1706709900
# EOF`,
    jobs: { a: 12, b: 3 },
    note: /counter/,
  },
  {
    title: "NaN, left out on request",
    file: `\
idle{q="a"} NaN
idle{q="b"} 3`,
    options: { skipMissing: true },
    jobs: { b: 3 },
    note: /no rate/,
  },
  {
    title: "Prometheus's warning is passed on",
    file: `{"status":"success","warnings":["one store did not answer"],"data":{"resultType":"vector","result":[{"metric":{"job":"api","q":"a"},"value":[1,"12"]},{"metric":{"job":"api","q":"b"},"value":[1,"3"]}]}}`,
    jobs: { a: 12, b: 3 },
    note: /one store did not answer/,
  },
  {
    title: "so is its error",
    file: `{"status":"error","errorType":"timeout","error":"query ran too long"}`,
    refusal: /query ran too long/,
  },
  {
    title: "timings beside their sum and facts about the run",
    file: `{"login":15,"cart":30,"totalDuration":45,"run_id":88123,"exitCode":0}`,
    jobs: { login: 15, cart: 30 },
    note: /2 keys that describe the file/,
  },
];
