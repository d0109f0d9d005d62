// The horizontal axis of a chart over a history's windows.
import type * as Plot from "@observablehq/plot";
import type { Timeline } from "@poi/bounds";

/** Runs of neighbouring windows, few enough to draw. Bin b holds windows `edges[b]` to `edges[b + 1] − 1`. */
export class TimeAxis {
  readonly windowsEach: number;
  private readonly edges: number[];

  constructor(
    private readonly timeline: Timeline,
    mostBins: number,
  ) {
    const { windows } = timeline;
    this.windowsEach = Math.ceil(windows / mostBins);
    const bins = Math.ceil(windows / this.windowsEach);
    this.edges = Array.from({ length: bins + 1 }, (_, bin) => Math.min(windows, bin * this.windowsEach));
  }

  /** The highest in each bin, of the windows' values that begin at `values[offset]`. */
  highest(values: ArrayLike<number>, offset = 0): number[] {
    return this.edges.slice(1).map((end, bin) => {
      let top = 0;
      for (let window = this.edges[bin]; window < end; window++) top = Math.max(top, values[offset + window]);
      return top;
    });
  }

  /** Where a bin begins. The last window is taken to be as long as the one before it. */
  startOf(bin: number): number {
    const { times, windows } = this.timeline;
    const window = this.edges[bin];
    if (!times) return window;
    return window < windows ? times[window] : 2 * times[windows - 1] - times[windows - 2];
  }

  scale(width: number): Plot.ScaleOptions {
    const domain = [this.startOf(0), this.startOf(this.edges.length - 1)];
    const ticks = Math.floor(width / 110);
    if (this.timeline.times) return { type: "utc", domain, ticks, label: null };
    return { type: "linear", domain, ticks: Math.min(ticks, this.timeline.windows), label: "Window" };
  }
}
