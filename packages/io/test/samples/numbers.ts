// Every name and number in these files is made up.
import type { Sample } from "./sample.js";

export const numbers: Sample[] = [
  {
    title: "lengths of time in ISO 8601",
    file: "job,duration\na,PT1H30M\nb,PT45.5S\n",
    jobs: { a: 5400, b: 45.5 },
    note: /in seconds/,
  },
  {
    title: "lengths of time in words",
    file: "job,duration\na,2 hours 5 minutes\nb,1 day\n",
    jobs: { a: 7500, b: 86400 },
  },
  {
    title: "clocks with days",
    file: `\
       JobID    JobName    Elapsed      State ExitCode
------------ ---------- ---------- ---------- --------
1001              align   01:10:00  COMPLETED      0:0
1002               sort 1-02:00:00  COMPLETED      0:0`,
    jobs: { align: 4200, sort: 93600 },
  },
  {
    title: "sizes with decimal commas",
    file: "job;Größe\na;1,5 GB\nb;200 MB\n",
    jobs: { a: 1610612736, b: 209715200 },
    note: /1024/,
  },
  { title: "cores", file: "pod,cpu\na,123456789n\nb,250m\nc,2\n", jobs: { a: 0.123456789, b: 0.25, c: 2 } },
  {
    title: "speeds of links",
    file: "link,traffic\na,1.5 Gbps\nb,200 Mb/s\n",
    jobs: { a: 1500000000, b: 200000000 },
    note: /in bits/,
  },
  {
    title: "rates over different periods",
    file: "job,rate\na,120/min\nb,3/s\n",
    jobs: { a: 2, b: 3 },
    note: /for each second/,
  },
  { title: "bits beside bytes", file: "link,traffic\na,1.5 Gb/s\nb,200 MB/s\n", refusal: /no unit in common/ },
  { title: "a time beside a size", file: "job,size\na,5ms\nb,2GB\n", refusal: /no unit in common/ },
  { title: "minutes or thousandths of a core", file: "job,foo\na,5m\nb,10m\n", refusal: /ambiguous/ },
  { title: "a matrix in CSV", file: "1,2,3\n4,5,6\n", refusal: /lists of numbers/ },
  { title: "a matrix in JSON", file: "[[1,2,3],[4,5,6]]\n", refusal: /lists of numbers/ },
  {
    title: "a gap filled with the median",
    file: "job,rate\na,1\nb,\nc,2\nd,9\n",
    options: { fillMissing: "median" },
    jobs: { a: 1, b: 2, c: 2, d: 9 },
    note: /median/,
  },
  {
    title: "a gap filled with a number",
    file: "job,rate\na,1\nb,N/A\n",
    options: { fillMissing: 5 },
    jobs: { a: 1, b: 5 },
  },
];
