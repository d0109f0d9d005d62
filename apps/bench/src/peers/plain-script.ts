// What a user would write in place of poi: LPT from one CSV to another, with no check of the input and no proof.
// Usage: node plain-script.js JOBS.csv MACHINES PLAN.csv
import { readFileSync, writeFileSync } from "node:fs";
import FlatQueue from "flatqueue";

const [source, machines, target] = process.argv.slice(2);
const rows = readFileSync(source, "utf8").trim().split("\n").slice(1);
const rates = new Float64Array(rows.length).map((_, job) => Number(rows[job].slice(rows[job].lastIndexOf(",") + 1)));

const lightest = new FlatQueue<number>();
for (let machine = 0; machine < Number(machines); machine++) lightest.push(machine, 0);
const assignment = new Int32Array(rows.length);
for (const job of assignment.map((_, index) => index).sort((a, b) => rates[b] - rates[a])) {
  const load = lightest.peekValue() ?? 0;
  assignment[job] = lightest.pop() ?? 0;
  lightest.push(assignment[job], load + rates[job]);
}

writeFileSync(target, ["job,rate,machine", ...rows.map((row, job) => `${row},${assignment[job]}`), ""].join("\n"));
