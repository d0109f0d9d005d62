import type { Cost } from "../costs/cost.js";
import type { Layout } from "../layout.js";
import type { Step } from "../step.js";
import type { HistoryProblem } from "./history-run.js";
import { MachineSeries } from "./machine-series.js";
import { meanOf } from "./vectors.js";

/**
 * The objective itself: the mean over the windows of the largest load ÷ capacity. A step costs O(windows), and
 * O(machines) more for each window whose busiest machine it relieves.
 */
export class PeaksCost implements Cost {
  total: number;
  private readonly series: MachineSeries;
  private readonly machines: number;
  private peaks: Float64Array;
  /** The peaks after the step that was last valued. */
  private staged: Float64Array;
  private readonly isTouched: Uint8Array;
  private readonly isRelieved: Uint8Array;

  constructor({ rates, capacities, machines, history }: HistoryProblem, layout: Layout) {
    const { windows, loads } = history;
    this.series = new MachineSeries(layout, { values: loads, width: windows, rates }, capacities);
    this.machines = machines;
    this.isTouched = new Uint8Array(machines);
    this.isRelieved = new Uint8Array(windows);
    this.staged = new Float64Array(windows);
    this.peaks = this.staged.map((_, window) => this.peakOfUntouched(window));
    this.total = meanOf(this.peaks);
  }

  riseOf(step: Step): number {
    const { series, peaks, staged, isTouched, isRelieved } = this;
    const { touched, machines } = step;
    const windows = peaks.length;
    series.stage(step);
    const { sums, shifts } = series;
    staged.fill(0);
    isRelieved.fill(0);
    for (let at = 0; at < touched; at++) {
      isTouched[machines[at]] = 1;
      for (let window = 0, from = machines[at] * windows; window < windows; window++) {
        const load = sums[from + window] + shifts[at * windows + window];
        if (load > staged[window]) staged[window] = load;
        if (sums[from + window] >= peaks[window]) isRelieved[window] = 1;
      }
    }
    let rise = 0;
    for (let window = 0; window < windows; window++) {
      if (staged[window] < peaks[window]) {
        staged[window] = isRelieved[window] ? Math.max(staged[window], this.peakOfUntouched(window)) : peaks[window];
      }
      rise += staged[window] - peaks[window];
    }
    for (let at = 0; at < touched; at++) isTouched[machines[at]] = 0;
    return rise / windows;
  }

  record(step: Step): void {
    this.series.take(step);
    [this.peaks, this.staged] = [this.staged, this.peaks];
    this.total = meanOf(this.peaks);
  }

  private peakOfUntouched(window: number): number {
    const { machines, isTouched } = this;
    const { sums } = this.series;
    let peak = 0;
    for (let machine = 0, at = window; machine < machines; machine++, at += this.staged.length) {
      if (sums[at] > peak && !isTouched[machine]) peak = sums[at];
    }
    return peak;
  }
}
