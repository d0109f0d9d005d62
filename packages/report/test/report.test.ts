import { renderReport } from "@poi/report";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { attribute, chartOf, pageOf, rowsOf, texts, verdictOf } from "./page.js";
import { dealtPlan, planOf } from "./plans.js";

const small = (extras = {}) => planOf([30, 50, 20, 60], [0, 0, 1, 1], 2, { names: ["a", "b", "c", "d"], ...extras });
const checked = (status) => ({ status, checks: [{ claim: "lowerBound", status, detail: "the reason" }] });

describe("the verdict", () => {
  const claims = { expectedMaxLoad: 85.5, lowerBound: 85.489999, gap: 0.00011701 };

  test("of a certified plan says that it is proved, with the gap rounded up and the bound down", () => {
    const page = pageOf({ plan: small({ ...claims, status: "certified" }) });
    expect(texts(page, "h1")).toEqual([
      "The busiest of 2 machines can expect a load of 85.5, proved within 0.0118% of the best possible.",
    ]);
    expect(texts(page, "dd.value").slice(0, 3)).toEqual(["85.5", "85.4899", "0.0118%"]);
  });

  test.each(["time-limit", "interrupted", "unproven"])("of a plan with status %s claims only its gap", (status) => {
    const page = pageOf({ plan: small({ ...claims, status }) });
    expect(texts(page, "h1")[0]).toContain("at most 0.0118% above");
    expect(page.querySelector(".badge.verified")).toBeNull();
  });

  test("calls a plan the best only when its gap is 0", () => {
    expect(verdictOf({ plan: small({ status: "certified", gap: 0 }) })).toContain("no plan can do better");
    expect(verdictOf({ plan: small({ status: "certified", gap: 1e-12 }) })).toContain("within 0.0001% of");
  });

  test("calls nothing proved that verification left open", () => {
    const page = pageOf({ plan: small({ status: "certified" }), verification: checked("unchecked") });
    expect(page.querySelector("header").textContent).not.toMatch(/proved|certified|better/i);
    expect(texts(page, "dt")).toContain("Claimed lower bound");
  });

  test("of a false plan names the claim, and none of its numbers is drawn", () => {
    const plan = small({ status: "certified", assignment: Int32Array.of(9, -1) });
    const page = pageOf({ plan, verification: checked("false") });
    expect(texts(page, "h1")[0]).toContain("false claim");
    expect(rowsOf(page, "Checks")).toEqual([["lowerBound", "False", "the reason"]]);
    expect(page.querySelector("svg, dl")).toBeNull();
  });

  test("of a sizing says that fewer machines cannot do only when that is proved", () => {
    const sized = (minimal) => verdictOf({ plan: small({ capacity: 120, risk: 0.001, minimal }) });
    expect(sized(true)).toMatch(/2 machines.* 120 stays within 0.1%, and no fewer/);
    expect(sized(false)).toContain("not ruled out");
  });
});

describe("the charts", () => {
  test("stack each machine's jobs from the largest, to scale, with the capacity on the same scale", () => {
    const chart = chartOf(pageOf({ plan: small({ capacity: 100 }) }), "stacked");
    const bars = [...chart.querySelectorAll("rect")].filter((bar) => bar.querySelector("title"));
    expect(bars.map((bar) => bar.textContent)).toEqual(["b: 50", "a: 30", "d: 60", "c: 20"]);
    const origin = attribute(bars[0], "x");
    const unit = (attribute(bars[1], "x") - origin) / 50;
    expect((attribute(bars[3], "x") - origin) / unit).toBeCloseTo(60);
    expect((attribute(chart.querySelector("[stroke-dasharray] line"), "x1") - origin) / unit).toBeCloseTo(100);

    // Summing the terms of Poisson(80) gives 60 and 102 as its 1st and 99th percentiles.
    const noise = chart.querySelector('[fill="var(--noise)"] rect');
    expect((attribute(noise, "x") - origin) / unit).toBeCloseTo(60);
    expect(attribute(noise, "width") / unit).toBeCloseTo(42);
  });

  test("draw the chance of each maximum to scale", () => {
    const chart = chartOf(pageOf({ plan: planOf([2], [0], 1) }), "distribution");
    const corners = chart.querySelector('[stroke="var(--plan)"] path').getAttribute("d").slice(1).split("L");
    const [axis, ...tops] = corners.map((corner) => Number(corner.split(",")[1]));
    const heights = [0, 1, 2, 3].map((value) => (axis - tops[2 * value]) / (axis - tops[0]));
    [1, 2, 2, 4 / 3].forEach((ratio, value) => expect(heights[value]).toBeCloseTo(ratio, 3));
  });

  test("draw the value falling and the bound rising until they meet", () => {
    const history = [
      [1, 100, 60],
      [2, 90, 70],
      [3, 80, 80],
    ].map(([seconds, expectedMaxLoad, lowerBound]) => ({ seconds, expectedMaxLoad, lowerBound, gap: 0 }));
    const chart = chartOf(pageOf({ plan: small(), history }), "over time");
    const levelsOf = (colour) =>
      [
        ...new Set(
          chart
            .querySelector(`[stroke="var(${colour})"] path`)
            .getAttribute("d")
            .match(/(?<=,)[\d.]+/g),
        ),
      ].map(Number);
    const [value, bound] = [levelsOf("--plan"), levelsOf("--good")];
    const loadAt = (y) => Math.round(100 - (40 * (y - value[0])) / (bound[0] - value[0]));
    expect([value.map(loadAt), bound.map(loadAt)]).toEqual([
      [100, 90, 80],
      [60, 70, 80],
    ]);
  });

  test("draw a gap that runs from infinity to 0 on a log scale", () => {
    const history = [Infinity, 0.1, 0.01, 0.001, 0].map((gap, seconds) => ({
      seconds,
      gap,
      expectedMaxLoad: 80,
      lowerBound: 80 / (1 + gap),
    }));
    const line = chartOf(pageOf({ plan: small(), history }), "log scale").querySelector('[stroke="var(--ink)"] path');
    const levels = [...new Set(line.getAttribute("d").match(/(?<=,)[\d.]+/g))].map(Number);
    expect(levels).toHaveLength(5);
    expect(levels[2] - levels[1]).toBeCloseTo(levels[3] - levels[2]);
  });

  test("leave out the course of a run in which nothing changed, or that was certified at once", () => {
    const run = (seconds, lowerBound) => [
      { seconds: 0, expectedMaxLoad: 85, lowerBound, gap: 85 / lowerBound - 1 },
      { seconds, expectedMaxLoad: 85, lowerBound: 85, gap: 0 },
    ];
    const isDrawn = (history) =>
      chartOf(pageOf({ plan: small({ status: "certified" }), history }), "over time") !== null;
    expect([run(3, 80), run(3, 85), run(0.01, 80)].map(isDrawn)).toEqual([true, false, false]);
    const rebalanced = small({ status: "certified", moves: [] });
    expect(chartOf(pageOf({ plan: rebalanced, history: run(3, 80) }), "over time")).toBeNull();
  });

  test("set each baseline beside the plan", () => {
    const plan = small({ objective: "deterministic", expectedMaxLoad: 80, lowerBound: 80 });
    const baselines = [
      { label: "Current", loads: [100, 60] },
      { label: "LPT", loads: [80, 80] },
    ];
    const page = pageOf({ plan, baselines });
    expect(rowsOf(page, "Plans compared")).toEqual([
      ["This plan", "80", ""],
      ["Current", "100", "+25%"],
      ["LPT", "80", "same"],
    ]);
    expect(page.querySelector("main").textContent).not.toMatch(/percentile/);
    expect(texts(pageOf({ plan: small(), baselines }), ".legend li")).toEqual(
      expect.arrayContaining(["Current", "LPT"]),
    );
  });

  test.each([
    ["no jobs", planOf([], [], 3)],
    ["zero rates", planOf([0, 0], [0, 1], 2, { capacity: 0 })],
    ["tiny rates", planOf([1e-9, 2e-9], [0, 1], 2)],
    ["huge rates", planOf([4e14, 5e14], [0, 1], 2, { capacity: 1e300 })],
    ["idle machines", planOf([3, 4], [0, 1], 100_000)],
  ])("hold only real numbers with %s", (_, plan) => {
    const history = [
      { ...plan, lowerBound: -1, seconds: 0 },
      { ...plan, seconds: 1 },
    ];
    const page = renderReport({ plan, history, baselines: [{ label: "LPT", loads: plan.loads }] });
    expect(page.match(/class="wide"/g)).toHaveLength(plan.expectedMaxLoad > 0 ? 3 : 2);
    expect(page).not.toMatch(/NaN|Infinity|∞|undefined|⚠/);
  });
});

describe("the lists", () => {
  test("give every job of a small plan, under its machine's name", () => {
    expect(rowsOf(pageOf({ plan: small({ machineNames: ["east", "west"] }) }), "Jobs by machine")).toEqual([
      ["east", "80", "b 50a 30"],
      ["west", "80", "d 60c 20"],
    ]);
  });

  test("give the moves, from named machines, numbered ones and nowhere", () => {
    const moves = [
      { job: "d", from: 0, to: 1 },
      { job: "b", from: "drained", to: 0 },
    ];
    expect(rowsOf(pageOf({ plan: small({ moves, placed: [{ job: "a", to: 0 }] }) }), "Moves")).toEqual([
      ["d", "60", "Machine 0", "Machine 1"],
      ["b", "50", "drained", "Machine 0"],
      ["a", "30", "new job", "Machine 0"],
    ]);
  });
});

test.each(["<img src=x onerror=alert(1)>", "</title></style></svg><script>1</script>", '"&amp;$&'])(
  "the name %s stays text wherever it stands",
  (name) => {
    const plan = small({
      names: [name, "b", "c", "d"],
      machineNames: [name, "m"],
      moves: [{ job: name, from: name, to: 0 }],
    });
    const verification = { status: "verified", checks: [{ claim: name, status: "verified", detail: name }] };
    const report = { plan, title: name, baselines: [{ label: name, loads: [90, 70] }], verification };
    expect(renderReport(report)).not.toContain(name);
    expect(rowsOf(pageOf(report), "Moves")).toEqual([[name, "30", name, name]]);
  },
);

test("a million jobs on ten thousand machines, with long names, moves and a long history, stay under 2 MB", () => {
  const padding = "&".repeat(200);
  const plan = dealtPlan(1e6, 1e4, (job) => job + padding);
  const moves = plan.names.slice(0, 1e5).map((job) => ({ job, from: padding, to: padding }));
  const history = Array.from({ length: 1e5 }, (_, k) => ({
    seconds: k,
    expectedMaxLoad: 1e6 - k,
    lowerBound: k,
    gap: 1,
  }));
  const page = renderReport({ plan: { ...plan, moves }, history, baselines: [{ label: "LPT", loads: plan.loads }] });
  expect(Buffer.byteLength(page)).toBeLessThan(2e6);
  expect(page).toContain("32 of the 10,000 machines");
  expect(page).toContain("of 100,000 jobs");
  const heaviest = plan.loads.indexOf(Math.max(...plan.loads));
  expect(rowsOf(parseHTML(page).document, "Jobs by machine")[0][0]).toBe(`Machine ${heaviest}`);
});

test("a plan of other rates is refused", () => {
  expect(() => renderReport({ plan: small({ rates: [1] }) })).toThrow("places 4 jobs, but there are 1 rates");
});
