import { visitCopies } from "@poi/bounds";
import { clip, counted, formatLoad, formatPercent, formatPercentUp, sentences } from "../format.js";
import type { Child, Column, Html } from "../html.js";
import { sum, type PlanView } from "../plan-view.js";

const MOST_MACHINES = 12;
const MOST_LIMITS = 8;
const NEARLY_FULL = 0.95;

/** Each array has an entry for each machine. */
interface Limit {
  readonly name: string;
  readonly used: readonly number[];
  readonly ceilings: readonly number[];
}

function limitsOf({ plan }: PlanView): Limit[] {
  const { cluster, slots, rules = [] } = plan;
  const limit = (name: string, sizeOf: (job: number) => number, ceilingOf: (machine: number) => number): Limit => {
    const used = new Array<number>(plan.machines).fill(0);
    visitCopies(plan, (job, machine) => (used[machine] += sizeOf(job)));
    return { name: clip(name, 40), used, ceilings: used.map((_, machine) => ceilingOf(machine)) };
  };
  const limits = rules
    .filter((rule) => rule.kind === "limit")
    .slice(0, MOST_LIMITS)
    .map(({ name, sizes, ceilings }) =>
      limit(
        name,
        (job) => sizes[job],
        (machine) => (typeof ceilings === "number" ? ceilings : ceilings[machine]),
      ),
    );
  // Copies that fill every slot leave nothing to show of them.
  if (plan.copies !== "fill" && (slots !== undefined || cluster?.some((machine) => machine.slots !== undefined))) {
    limits.push(
      limit(
        "slots",
        () => 1,
        (machine) => cluster?.[machine].slots ?? slots ?? Infinity,
      ),
    );
  }
  return limits.filter(({ ceilings }) => ceilings.some((ceiling) => ceiling < Infinity));
}

/** A ceiling of 0 leaves no room. */
const fullness = (used: number, ceiling: number): number => (ceiling === 0 ? 1 : used / ceiling);

const sharesOf = ({ used, ceilings }: Limit): number[] => used.map((each, at) => fullness(each, ceilings[at]));

function gauge(html: Html, used: number, ceiling: number): Child {
  if (ceiling === Infinity) return `${formatLoad(used)}, no limit`;
  return html.meter(fullness(used, ceiling), `${formatLoad(used)} of ${formatLoad(ceiling)}`);
}

/** Over the machines that have a ceiling. */
function totalGauge(html: Html, { used, ceilings }: Limit): Child {
  const isLimited = (_: number, machine: number): boolean => ceilings[machine] < Infinity;
  return gauge(html, sum(used.filter(isLimited)), sum(ceilings.filter(isLimited)));
}

/** The fullest machines of each limit in turn, so that one tight limit does not crowd out the others. */
function fullestMachines(shares: readonly (readonly number[])[]): number[] {
  const rankings = shares.map((share) => [...share.keys()].sort((a, b) => share[b] - share[a]).slice(0, MOST_MACHINES));
  const inTurn = rankings[0].flatMap((_, rank) => rankings.map((ranking) => ranking[rank]));
  return [...new Set(inTurn)].slice(0, MOST_MACHINES).sort((a, b) => a - b);
}

/** How full each limit is, in all and on the fullest machines. */
export function limitsSection(html: Html, view: PlanView, heading = "How full each limit is"): HTMLElement | undefined {
  const limits = limitsOf(view);
  if (limits.length === 0) return undefined;
  const shares = limits.map(sharesOf);
  const varying = shares.filter((share) => share.some((each) => each !== share[0]));
  const machines = varying.length > 0 ? fullestMachines(varying) : [];
  const table = html.table(
    "Limits",
    [{ heading: "Machine", kind: "name" }, ...limits.map(({ name }): Column => ({ heading: name, kind: "gauge" }))],
    [
      [html.element("strong", "All machines"), ...limits.map((limit) => totalGauge(html, limit))],
      ...machines.map((machine) => [
        view.machineName(machine),
        ...limits.map(({ used, ceilings }) => gauge(html, used[machine], ceilings[machine])),
      ]),
    ],
  );
  const all = counted(view.plan.machines, "machine");
  const findings = limits.map(({ name }, k) => {
    const tight = shares[k].filter((share) => share >= NEARLY_FULL).length;
    if (!varying.includes(shares[k])) return `Every machine uses ${formatPercent(shares[k][0])} of its ${name}.`;
    if (tight === 0)
      return `No machine uses more than ${formatPercentUp(shares[k].reduce((a, b) => Math.max(a, b)))} of its ${name}.`;
    return `${formatLoad(tight)} of ${all} ${tight === 1 ? "uses" : "use"} ${formatPercent(NEARLY_FULL)} or more of ${tight === 1 ? "its" : "their"} ${name}.`;
  });
  const isAbridged = machines.length > 0 && machines.length < view.plan.machines;
  return html.section(
    heading,
    sentences(...findings, isAbridged && `The ${machines.length} fullest are listed.`),
    table,
  );
}
