// The list of rules. Each row is one of the command's flags: a kind, its columns and, for a limit, a ceiling.
import type { RuleOptions } from "@poi/io";
import { byId, offerColumns, setControl } from "./fields.js";

type Kind = keyof RuleOptions;

export interface RuleChoice {
  readonly kind: Kind;
  readonly column: string;
  /** With `column`, it forms the groups. */
  readonly second?: string;
  readonly ceiling?: string;
}

const GROUPING: readonly string[] = ["apart", "spread", "together"];

const list = byId("rules", HTMLElement);
const addButton = byId("add-rule", HTMLElement);

let offered: readonly string[] = [];
let rowsMade = 0;

const partOf = (row: Element, name: keyof RuleChoice): HTMLSelectElement =>
  row.querySelector(`[name="${name}"]`) as HTMLSelectElement;

function showParts(row: Element): void {
  const kind = partOf(row, "kind").value;
  partOf(row, "second").hidden = !GROUPING.includes(kind);
  partOf(row, "ceiling").hidden = kind !== "limit";
}

function offerIn(row: Element): void {
  offerColumns(partOf(row, "column"), offered, "Column…");
  offerColumns(partOf(row, "second"), offered, "and…");
}

function addRow(choice: Partial<RuleChoice> = {}): Element {
  const row = list.appendChild(byId("rule", HTMLTemplateElement).content.children[0].cloneNode(true) as Element);
  partOf(row, "column").id = `rule-${++rowsMade}`;
  offerIn(row);
  for (const [name, value] of Object.entries(choice)) setControl(partOf(row, name as keyof RuleChoice), value);
  showParts(row);
  row.addEventListener("change", () => showParts(row));
  row.querySelector("button")?.addEventListener("click", () => {
    row.remove();
    addButton.focus();
    list.dispatchEvent(new Event("change", { bubbles: true }));
  });
  return row;
}

export function setRules(choices: readonly RuleChoice[]): void {
  list.replaceChildren();
  for (const choice of choices) addRow(choice);
}

export function offerRuleColumns(columns: readonly string[]): void {
  offered = columns;
  for (const row of list.children) offerIn(row);
}

/** A row with no column yet is no rule. */
function chosenRules(): { kind: Kind; columns: string; ceiling: string }[] {
  return [...list.children].flatMap((row) => {
    const valueOf = (name: keyof RuleChoice): string => (partOf(row, name).hidden ? "" : partOf(row, name).value);
    if (valueOf("column") === "") return [];
    const columns = [valueOf("column"), valueOf("second")].filter((column) => column !== "").join();
    return { kind: valueOf("kind") as Kind, columns, ceiling: valueOf("ceiling").trim() };
  });
}

export function readRules(): RuleOptions {
  const rules: Partial<Record<Kind, string[]>> = {};
  for (const { kind, columns, ceiling } of chosenRules()) {
    (rules[kind] ??= []).push(ceiling === "" ? columns : `${columns}=${ceiling}`);
  }
  return rules;
}

/** The columns that the rules use, which are never taken for the rate or the machine. */
export function ruleColumns(): string[] | undefined {
  const used = chosenRules().map(({ columns }) => columns);
  return used.length > 0 ? used : undefined;
}

/** The first rule of a kind, beside which its errors go. */
export function ruleControl(kind: string | undefined): HTMLElement | undefined {
  const row = [...list.children].find((each) => partOf(each, "kind").value === kind);
  return row && partOf(row, "column");
}

addButton.addEventListener("click", () => partOf(addRow(), "kind").focus());
