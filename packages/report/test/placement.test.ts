import { renderReport } from "@poi/report";
import { describe, expect, test } from "vitest";
import { attribute, chartOf, pageOf, rowsOf, texts, verdictOf } from "./page.js";
import { historyReport, placementOf, planOf } from "./plans.js";

const CLUSTER = [
  { name: "small", capacity: 100, zone: "east" },
  { name: "far", capacity: 100, zone: "west" },
  { name: "large", capacity: 200, zone: "east" },
];
const RULES = [
  { kind: "apart", name: "pair", labels: ["x", "x", "", "y"] },
  { kind: "limit", name: "disk", sizes: [5, 1, 2, 6], ceilings: [10, Infinity, 8] },
];
const JOBS = { names: ["a", "b", "c", "d"], rates: [40, 30, 60, 120] };
const clustered = (extras) => placementOf({ ...JOBS, cluster: CLUSTER, rules: RULES }, [0, 1, 2, 2], extras);
const barsOf = (chart) => [...chart.querySelectorAll("rect")].filter((bar) => bar.querySelector("title"));

describe("a cluster's report", () => {
  test("draws load ÷ capacity to scale, by zone, with the fullest first", () => {
    const chart = chartOf(pageOf({ plan: clustered() }), "stacked");
    const labels = [...chart.querySelectorAll("text")].filter((text) => /^[a-z]{3,5}$/.test(text.textContent));
    const top = (text) => Number(/,([\d.]+)/.exec(text.getAttribute("transform"))[1]);
    labels.sort((a, b) => top(a) - top(b));
    expect(labels.map((text) => text.textContent)).toEqual(["east", "large", "small", "west", "far"]);

    const bars = barsOf(chart);
    expect(bars.map((bar) => bar.textContent)).toEqual(["d: 120", "c: 60", "a: 40", "b: 30"]);
    const unit = (attribute(bars[0], "width") + 1) / 0.6;
    [0.6, 0.3, 0.4, 0.3].forEach((length, k) => expect((attribute(bars[k], "width") + 1) / unit).toBeCloseTo(length));
  });

  test("gives each zone's shares, and how full each limit is", () => {
    const page = pageOf({ plan: clustered() });
    expect(rowsOf(page, "Zones")).toEqual([
      ["east", "2", "75%", "88%", "0.9"],
      ["west", "1", "25%", "12%", "0.3"],
    ]);
    expect(rowsOf(page, "Limits")).toEqual([
      ["All machines", "13 of 18"],
      ["small", "5 of 10"],
      ["far", "1, no limit"],
      ["large", "8 of 8"],
    ]);
  });

  test("says what the rules cost, and proves no more than they allow", () => {
    const each = [
      { rule: 1, title: 'limit "disk"', cost: 0.3, hint: "large is full" },
      { rule: 0, title: 'apart "pair"', cost: 0 },
    ];
    const page = pageOf({ plan: clustered({ status: "certified" }), ruleCosts: { all: 0.32, each } });
    expect(texts(page, "h1")[0]).toMatch(/a load ÷ capacity of 0\.9, proved .* that the rules allow/);
    expect(texts(page, ".finding")).toEqual([
      'The rules raise the peak by at least 32%. The costliest is limit "disk", at 30%: large is full.',
    ]);
    expect(rowsOf(page, "Rules")).toEqual([
      [expect.stringMatching(/^apart pair/), "2 jobs in 1 group", "none shown"],
      [expect.stringMatching(/^limit disk/), "4 jobs", "+30%"],
    ]);
  });

  test("measures a baseline on its own machines, and marks one that breaks a rule", () => {
    const plan = placementOf({ ...JOBS, cluster: CLUSTER, objective: "deterministic" }, [0, 1, 2, 2]);
    const baselines = [
      { label: "LPT", loads: [120, 60, 70], breaksRules: true },
      { label: "Before", loads: [40, 30, 60, 120], capacities: [100, 100, 200, 50] },
    ];
    expect(rowsOf(pageOf({ plan, baselines }), "Plans compared").map((row) => row.slice(0, 2))).toEqual([
      ["This plan", "0.9"],
      ["LPT (breaks a rule)", "1.2"],
      ["Before", "2.4"],
    ]);
  });

  test("gives the chance of passing a level in load ÷ capacity", () => {
    const plan = placementOf({ rates: [1, 2], cluster: [{ name: "a" }, { name: "b", capacity: 2 }] }, [0, 1]);
    // P(Poisson(1) ≤ 1) · P(Poisson(2) ≤ 2) = 2/e · 5/e², which leaves 50.21%.
    expect(texts(pageOf({ plan: { ...plan, capacity: 1 } }), "dd.value").at(-1)).toBe("50.3%");
  });
});

test("a copy carries its share of the rate and a whole slot", () => {
  const extraCopies = [{ job: 3, machine: 0 }];
  const page = pageOf({
    plan: placementOf({ ...JOBS, machines: 2, slots: 3, copies: 1 }, [0, 0, 1, 1], { extraCopies }),
  });
  expect(rowsOf(page, "Copies")).toEqual([["d", "120", "2", "60", "Machine 0Machine 1"]]);
  expect(rowsOf(page, "Jobs by machine")[0]).toEqual(["Machine 0", "130", "d 60, 1 of 2 copiesa 40b 30"]);
  expect(rowsOf(page, "Limits")[0]).toEqual(["All machines", "5 of 6"]);
});

describe("a history's report", () => {
  const history = { windows: 2, loads: Float64Array.of(8, 0, 8, 0, 0, 4, 0, 4) };
  const report = historyReport({ machines: 2, history }, [0, 1, 0, 0], [0, 0, 1, 1]);

  test("replays the plan beside the other, and speaks of no Poisson law", () => {
    const page = pageOf(report);
    expect(rowsOf(page, "Plans compared")).toEqual([
      ["This plan", "8", "", "8", "8"],
      ["Means only", "12", "+50%", "16", "16"],
    ]);
    expect(page.querySelector("main").textContent).not.toMatch(/Poisson|expect/i);
  });

  test("shades each machine's windows by their load", () => {
    const chart = chartOf(pageOf(report), "heat map");
    const cellsOf = (shade) =>
      [
        ...chart
          .querySelector(`[fill="var(--heat-${shade})"]`)
          .getAttribute("d")
          .matchAll(/M(\d+) (\d+)H(\d+)/g),
      ].map((cell) => cell.slice(1).map(Number));
    // The first machine has 8 in both windows; the second has 8 and then nothing.
    const [[left, , right], [, second, middle]] = cellsOf(7);
    expect(Math.abs(middle - (left + right) / 2)).toBeLessThanOrEqual(1);
    expect(cellsOf(0)).toEqual([[middle, second, right]]);
  });

  test.each([
    ["helps", /^The history helps\..* 20% lower .* give or take 5%/],
    ["unclear", /^The history may not help\./],
    ["no-gain", /^The history does not help\..* the means alone/],
  ])("puts the held-out verdict %s in plain words", (verdict, words) => {
    const heldOut = { windows: 50, trust: 0.5, peak: 80, meansOnlyPeak: 100, uncertainty: 5, verdict };
    expect(texts(pageOf({ plan: { ...report.plan, heldOut } }), ".finding")[0]).toMatch(words);
  });
});

describe("the report of groups", () => {
  const groupOf = (name, rates, extras) => ({
    name,
    plan: planOf(rates, [0, 1], 2, { objective: "deterministic", status: "certified", gap: 0.001, ...extras }),
  });
  const groups = [
    groupOf("even", [55, 45], { expectedMaxLoad: 55, lowerBound: 55 }),
    groupOf("hot", [1400, 600], { expectedMaxLoad: 1400, lowerBound: 1300, status: "time-limit", gap: 0.077 }),
  ];

  test("leaves a group with no load out of its chart and its means", () => {
    const idle = groupOf("idle", [0, 0], { expectedMaxLoad: 0, lowerBound: 0 });
    const [page, without] = [[idle, ...groups], groups].map((each) => pageOf({ groups: each }));
    for (const part of ["dl", "svg text"]) expect(texts(page, part)).toEqual(texts(without, part));
    expect(rowsOf(page, "Groups")).toHaveLength(3);
    expect(pageOf({ groups: [idle, idle] }).body.textContent).not.toContain("NaN");
  });

  test("measures each against its own even share, and opens the least even", () => {
    const page = pageOf({ each: "layer", groups });
    expect(texts(page, "h1")).toEqual(["Each of 2 plans is at most 7.7% above the best possible, and 1 is certified."]);
    expect(texts(page, ".badge")).toEqual(["Time limit reached"]);
    const widths = barsOf(chartOf(page, "even share")).map((bar) => attribute(bar, "width"));
    [1, 4, 1, 3].forEach((length, k) => expect(widths[k] / widths[0]).toBeCloseTo(length));
    expect(texts(page, "h2")).toContain("Load on each machine in layer hot, the least even");
    expect(rowsOf(page, "Groups")[1]).toEqual(["hot", "Time limit reached", "2", "1,400", "1,300", "7.7%"]);
  });

  test("draws nothing if one plan is false, and calls nothing proved that was left open", () => {
    const checked = (status) => ({
      groups: [
        groups[0],
        { ...groups[0], verification: { status, checks: [{ claim: "gap", status, detail: "why" }] } },
      ],
    });
    const page = pageOf(checked("false"));
    expect(rowsOf(page, "Checks")).toEqual([["group even: gap", "False", "why"]]);
    expect(page.querySelector("svg, dl")).toBeNull();
    expect(verdictOf(checked("unchecked"))).toBe("Not every claim could be checked in 1 of 2 plans.");
  });
});

test("the names of machines, zones, rules and groups stay text", () => {
  const name = "<b>&";
  const spec = {
    history: { windows: 2, loads: Float64Array.of(1, 2, 3, 4) },
    cluster: [name, "m", "n"].map((each, k) => ({ name: each, zone: k < 2 ? name : "z" })),
    rules: [{ kind: "limit", name, sizes: [1, 2], ceilings: 5 }],
  };
  const report = historyReport(spec, [0, 1], [0, 0]);
  const ruleCosts = { all: 1, each: [{ rule: 0, title: name, cost: 1, hint: name }] };
  const group = { name, plan: report.plan };
  for (const each of [
    { ...report, ruleCosts },
    { each: name, groups: [group, group] },
  ]) {
    expect(renderReport(each)).not.toContain(name);
    expect(texts(pageOf(each), "svg text")).toContain(name);
  }
});

test("ten thousand machines in a hundred zones, over 2,016 windows of noise, stay under 500 kB", () => {
  const [machines, windows] = [1e4, 2016];
  const cluster = Array.from({ length: machines }, (_, k) => ({
    name: `m${k}`,
    capacity: 1 + (k % 7),
    zone: `z${k % 100}`,
  }));
  const plan = placementOf(
    { rates: cluster.map((_, k) => k % 13), cluster, objective: "deterministic" },
    cluster.keys(),
  );
  const loads = new Uint8Array(machines * windows);
  for (let at = 0; at < loads.length; at++) loads[at] = (Math.imul(at >> 4, 0x9e3779b1) >>> 24) ^ (at & 15);
  const peaks = loads.subarray(0, windows);
  const page = renderReport({ plan, timeline: { windows, loads, peaks, baselines: [{ label: "Before", peaks }] } });
  expect(Buffer.byteLength(page)).toBeLessThan(5e5);
  expect(page).toContain("in 8 of the 100 zones");
  expect(page).not.toMatch(/NaN|Infinity|undefined|⚠/);
});
