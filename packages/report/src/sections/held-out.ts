import type { HeldOut } from "@poi/bounds";
import { counted, formatLoad, formatPercent } from "../format.js";
import type { Html } from "../html.js";

function finding({ verdict, peak, meansOnlyPeak, uncertainty }: HeldOut): [lead: string, rest: string] {
  if (verdict === "no-gain") {
    const rest =
      "On windows that it had not seen, no plan from the history did reliably better than one from the means";
    return ["The history does not help.", `${rest}, so this plan uses the means alone.`];
  }
  const [gain, doubt] = [meansOnlyPeak - peak, uncertainty].map((load) => formatPercent(load / meansOnlyPeak));
  const fact = `On windows that it had not seen, a plan from the history peaked ${gain} lower than one from the means`;
  if (verdict === "helps") return ["The history helps.", `${fact}, give or take ${doubt}.`];
  return ["The history may not help.", `${fact}, but chance alone could make a difference of ${doubt}.`];
}

/** Whether the gain from the history is likely to last. */
export function heldOutSection(html: Html, heldOut: HeldOut): HTMLElement {
  const [lead, rest] = finding(heldOut);
  return html.section(
    "Will it last?",
    undefined,
    html.element("p.finding", html.element("strong", lead), ` ${rest} This is a measurement, not a proof.`),
    html.figures([
      ["From the history", formatLoad(heldOut.peak), `mean peak of the latest ${counted(heldOut.windows, "window")}`],
      ["From the means alone", formatLoad(heldOut.meansOnlyPeak), "on the same held-out windows"],
      ["Trust in the history", formatPercent(heldOut.trust), "0% would use the means alone"],
    ]),
  );
}
