import { renderReport } from "@poi/report";
import { parseHTML } from "linkedom";

export const pageOf = (report) => parseHTML(renderReport(report)).document;
export const verdictOf = (report) => pageOf(report).querySelector("h1").textContent;
export const texts = (root, selector) => [...root.querySelectorAll(selector)].map((element) => element.textContent);
export const rowsOf = (page, label) =>
  [...page.querySelectorAll(`[aria-label="${label}"] tbody tr`)].map((r) => texts(r, "td"));
export const chartOf = (page, words) => page.querySelector(`svg.wide[aria-label*="${words}"]`);
export const attribute = (element, name) => Number(element.getAttribute(name));
