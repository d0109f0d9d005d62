// Every name and number in these files is made up.
import type { Sample } from "./sample.js";

export const commands: Sample[] = [
  {
    title: "docker stats, whose headings and cells hold spaces",
    file: `\
CONTAINER ID   NAME      CPU %     MEM USAGE / LIMIT     MEM %     NET I/O           BLOCK I/O     PIDS
b95a83497c91   web       12.28%    5.629MiB / 1.952GiB   0.28%     916B / 0B         147kB / 0B    9
67b2525d8ad1   db        0.50%     1.727GiB / 1.952GiB   88.09%    2.48kB / 0B       4.11MB / 0B   2
e5c383697914   cache     3.00%     196KiB / 1.952GiB     0.01%     71.2kB / 0B       770kB / 0B    1`,
    jobs: { web: 0.0028, db: 0.8809, cache: 0.0001 },
    note: /"CPU %"/,
  },
  {
    title: "kubectl top pods --containers",
    file: `\
POD     NAME      CPU(cores)   MEMORY(bytes)
web-1   app       250m         120Mi
web-1   sidecar   5m           20Mi
web-2   app       300m         130Mi`,
    jobs: { "web-1/app": 125829120, "web-1/sidecar": 20971520, "web-2/app": 136314880 },
    note: /1024/,
  },
  {
    title: "aligned cells that are blank or hold several words",
    file: `\
QUEUE     OWNER        NOTE          DEPTH
mail      core team                  120
sms                    being moved   30
push      growth       new           7`,
    options: { jobColumn: "QUEUE" },
    jobs: { mail: 120, sms: 30, push: 7 },
  },
  {
    title: "sqlcmd, with numbers that end past their heading",
    file: `\
name                           rows
------------------------------ -----------
Order Details                         2155
Orders                                 830

(2 rows affected)`,
    jobs: { "Order Details": 2155, Orders: 830 },
    note: /rows affected/,
  },
  {
    title: "SQL*Plus, which repeats its header on each page",
    file: `\

TABLE_NAME                       NUM_ROWS
------------------------------ ----------
ORDERS                               2155
USERS                                 830

TABLE_NAME                       NUM_ROWS
------------------------------ ----------
ITEMS                                  12

3 rows selected.`,
    jobs: { ORDERS: 2155, USERS: 830, ITEMS: 12 },
    note: /repeated header/,
  },
  {
    title: "psql with sizes, a count of rows and a timing",
    file: `\
 schemaname |  relname  | pg_size_pretty
------------+-----------+----------------
 public     | orders    | 120 MB
 public     | users     | 8192 bytes
 audit      | log       | 3 GB
(3 rows)

Time: 1.234 ms`,
    jobs: { "public/orders": 125829120, "public/users": 8192, "audit/log": 3221225472 },
    note: /2 banners and footers/,
  },
  {
    title: "lines about the query below a ruled table",
    file: `\
 tenant | _col1
--------+-------
 acme   |   120
 beta   |    30
(2 rows)

Query 20240131_101010_00001_abcde, FINISHED, 1 node
Splits: 17 total, 17 done (100.00%)
0.25 [2 rows, 0B] [8 rows/s, 0B/s]`,
    jobs: { acme: 120, beta: 30 },
    note: /3 lines outside the table/,
  },
  {
    title: "a ruled table that is cut short",
    file: `\
+-------+-----+
|    key|count|
+-------+-----+
|  alpha|  120|
|   beta|   30|
+-------+-----+
only showing top 2 rows`,
    refusal: /rows left out/,
  },
  {
    title: "a table in heavy box lines",
    file: `\
┏━━━━━━━┳━━━━━━┓
┃ Queue ┃ Jobs ┃
┡━━━━━━━╇━━━━━━┩
│ mail  │ 120  │
│ sms   │ 30   │
└───────┴──────┘`,
    jobs: { mail: 120, sms: 30 },
  },
  {
    title: "an Org table with its sum",
    file: `\
| job  | rate |
|------+------|
| a    |   12 |
| b    |    3 |
|------+------|
| Sum  |   15 |
#+TBLFM: @4$2=vsum(@2..@3)`,
    jobs: { a: 12, b: 3 },
    note: /sums the others/,
  },
  { title: "CSV in a Markdown fence", file: "```csv\njob,rate\na,1\nb,2\n```\n", jobs: { a: 1, b: 2 } },
  {
    title: "rabbitmqctl, under its banners",
    file: `\
Timeout: 60.0 seconds ...
Listing queues for vhost / ...
name\tmessages\tconsumers
mail\t120\t2
sms\t4\t1`,
    jobs: { mail: 120, sms: 4 },
    note: /"consumers"/,
  },
  {
    title: "a pandas series",
    file: "queue\nmail    120\nsms      30\npush      7\nName: count, dtype: int64\n",
    jobs: { mail: 120, sms: 30, push: 7 },
  },
  {
    title: "a pandas frame with a named index",
    file: "             requests\ntenant               \nacme              120\nbig corp           30\n",
    jobs: { acme: 120, "big corp": 30 },
  },
  {
    title: "du, whose folders hold one another",
    file: "12K\t./docs/img\n40K\t./docs\n1.5M\t./my src\n1.6M\t.\n",
    jobs: { "./docs": 40960, "./my src": 1572864 },
    note: /counted in other rows/,
  },
  {
    title: "uniq -c, where the count comes first",
    file: "    120 orders 3\n     30 orders 1\n      7 refunds 0\n",
    jobs: { "orders 3": 120, "orders 1": 30, "refunds 0": 7 },
  },
  {
    title: "git shortlog -sn",
    file: "   120\tAnn Example\n    30\tBo Sample\n     7\tbot\n",
    jobs: { "Ann Example": 120, "Bo Sample": 30, bot: 7 },
  },
  {
    title: "pytest --durations, whose phases add up",
    file: `\
======= slowest 3 durations =======
2.50s call     t/a.py::one
0.50s setup    t/a.py::one
1.00s call     t/b.py::two
======= 2 passed in 4.10s =======`,
    jobs: { "t/a.py::one": 3, "t/b.py::two": 1 },
    note: /add up/,
  },
  {
    title: "head on several files",
    file: "==> a.csv <==\njob,rate\na,12\n\n==> b.csv <==\njob,rate\nb,3\n",
    jobs: { a: 12, b: 3 },
    note: /repeated header/,
  },
];
