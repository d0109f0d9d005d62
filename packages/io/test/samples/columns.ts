// Every name and number in these files is made up.
import type { Sample } from "./sample.js";

export const columns: Sample[] = [
  {
    title: "an id, a year and a port are no loads",
    file: "service,rps_avg,owner_id,created_year,tcp_port\na,12,1001,2019,8080\nb,3,1002,2021,8081\n",
    jobs: { a: 12, b: 3 },
  },
  { title: "nor is a postal code", file: "store,footfall,postal_code\na,12,90210\nb,3,10001\n", jobs: { a: 12, b: 3 } },
  {
    title: "nor a time stamp under any heading",
    file: "job,foo,lastRun\na,12,1706709900000\nb,3,1706709960000\n",
    jobs: { a: 12, b: 3 },
  },
  { title: "nor a rank", file: "page,foo,Ranking\na,12,1\nb,3,2\n", jobs: { a: 12, b: 3 } },
  { title: "nor a count of replicas", file: "deployment,foo,desired_replicas\na,12,3\nb,3,2\n", jobs: { a: 12, b: 3 } },
  {
    title: "ports are told by their values",
    file: "service,foo,listen\na,12,8080\nb,3,8443\nc,5,9090\n",
    jobs: { a: 12, b: 3, c: 5 },
    note: /"listen"/,
  },
  { title: "so are yes and no", file: "job,foo,enabled\na,12,1\nb,3,0\nc,4,1\n", jobs: { a: 12, b: 3, c: 4 } },
  {
    title: "a share of another column is not taken",
    file: "tenant,foo,of_total\na,75,75%\nb,25,25%\n",
    jobs: { a: 75, b: 25 },
  },
  {
    title: "nor a percentage of what another gives outright",
    file: `\
NAME     CPU(cores)   CPU%   MEMORY(bytes)   MEMORY%
node-a   250m         12%    1200Mi          30%
node-b   1500m        75%    3Gi             80%`,
    jobs: { "node-a": 1258291200, "node-b": 3221225472 },
    note: /"CPU.cores."/,
  },
  {
    title: "nor a rate that is a fraction of the events",
    file: "page,views,bounce rate\n/,1200,0.45\n/a,300,0.6\n",
    jobs: { "/": 1200, "/a": 300 },
  },
  { title: "a table with no load is refused", file: "service,port\na,8080\nb,8081\n", refusal: /no column of rates/ },
  {
    title: "a total may come first",
    file: "tenant,hits\nAll tenants,15\na,12\nb,3\n",
    jobs: { a: 12, b: 3 },
    note: /Left out row 2/,
  },
  {
    title: "a total, a mean and a deviation",
    file: "job,rate\na,12\nb,3\nc,6\nTotals,21\nAvg.,7\nStd dev,4.58\n",
    jobs: { a: 12, b: 3, c: 6 },
    note: /deviation/,
  },
  {
    title: "subtotals",
    file: "region,job,rate\neu,a,12\n,b,3\n,Subtotal,15\nus,c,4\n,d,5\n,Subtotal,9\n",
    jobs: { a: 12, b: 3, c: 4, d: 5 },
    note: /Left out row 4/,
  },
  {
    title: "a total that only other columns bear out",
    file: `\
Label,# Samples,Average,Min,Max,Std. Dev.,Error %,Throughput,Received KB/sec,Avg. Bytes
Home,120,14,2,40,3.1,0.000%,12.0,30.5,2600.0
Login,30,61,20,200,9.1,3.333%,3.0,2.5,850.0
TOTAL,150,23,2,200,19.1,0.667%,15.0,33.0,2250.0`,
    jobs: { Home: 2600, Login: 850 },
    note: /Left out row 4/,
  },
  {
    title: "subtotals that bear their groups' names are refused",
    file: "Row Labels,Sum of hits\neu,15\na,12\nb,3\nus,9\nc,4\nd,5\nGrand Total,24\n",
    refusal: /some of them are subtotals/,
  },
  {
    title: "jobs that only sound like summaries stay",
    file: "job,rate\ntotal-recall,4\nmax,2\nsum,9\na,1\n",
    jobs: { "total-recall": 4, max: 2, sum: 9, a: 1 },
  },
  {
    title: "page numbers and a repeated header",
    file: "job,rate\na,12\nPage 1 of 2\njob,rate\nb,3\nPage 2 of 2\n",
    jobs: { a: 12, b: 3 },
    note: /repeated header/,
  },
  {
    title: "samples with no header",
    file: `\
web.a.rps 12 1706709900
web.b.rps 3 1706709900
web.a.rps 14 1706709960
web.b.rps 5 1706709960`,
    jobs: { "web.a.rps": 13, "web.b.rps": 4 },
    note: /each at its mean/,
  },
  {
    title: "a column for each job",
    file: `\
"Time","a","b"
2024-01-31 10:00:00,10 req/s,1.2K req/s
2024-01-31 10:01:00,20 req/s,800 req/s`,
    jobs: { a: 15, b: 1000 },
  },
  { title: "a column for each month", file: "tenant,Jan,Feb,Mar\na,10,20,30\nb,1,2,3\n", jobs: { a: 20, b: 2 } },
  {
    title: "one series is no list of jobs",
    file: "time,requests\n2024-01-01T10:00Z,12\n2024-01-01T11:00Z,3\n",
    refusal: /moments of one series/,
  },
  {
    title: "days are jobs if their column is headed rate",
    file: "day,rate\n2024-01-01,12\n2024-01-02,3\n",
    jobs: { "2024-01-01": 12, "2024-01-02": 3 },
  },
  {
    title: "an epoch, a watermark and a count of copies are no loads",
    file: "name,flow,leader_epoch,high_watermark,copies\na,120,3,9812,3\nb,30,4,7712,2\n",
    jobs: { a: 120, b: 30 },
  },
  {
    title: "sar, whose times are of the day",
    file: `\
10:00:01 AM       DEV       tps     %util
10:10:01 AM       sda     10.00      1.00
10:10:01 AM       sdb      4.00      1.00
10:20:01 AM       sda     20.00      1.00
10:20:01 AM       sdb      6.00      1.00`,
    jobs: { sda: 15, sdb: 5 },
    note: /each at its mean/,
  },
];
