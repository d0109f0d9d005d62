/** The style sheet for the elements. Its colours are variables on `:root`; paper always gets the light ones. */
export const STYLES: string = `
:root {
  color-scheme: light;
  --font: -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif;
  --paper: #fff; --panel: #f4f6f9; --line: #d9dee6; --ink: #172033; --muted: #556074;
  --plan: #2a5fc4; --rest: #5f7192; --noise: #f6cf87; --good: #14713d; --warn: #8a5200; --bad: #bd2130;
  --other-1: #c8600a; --other-2: #8a46c2; --other-3: #0b8585; --other-4: #c2357f;
  --heat-0: #eef2f8; --heat-1: #d3dff2; --heat-2: #aec4ea; --heat-3: #84a3de;
  --heat-4: #5c7fd0; --heat-5: #4757b4; --heat-6: #41308d; --heat-7: #2e0f57;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    color-scheme: dark;
    --paper: #11151d; --panel: #1a202b; --line: #323b4b; --ink: #e7ebf2; --muted: #a2adbf;
    --plan: #7ea9f7; --rest: #8896b0; --noise: #765a22; --good: #62cf8e; --warn: #edb85c; --bad: #ff8a92;
    --other-1: #f5a15b; --other-2: #c79bf2; --other-3: #52cccc; --other-4: #f58fc3;
    --heat-0: #1a2130; --heat-1: #21304f; --heat-2: #2b4477; --heat-3: #385ca3;
    --heat-4: #527dcb; --heat-5: #7ea5ea; --heat-6: #b5cffa; --heat-7: #f3f7ff;
  }
}
.poi {
  container-type: inline-size; color: var(--ink); print-color-adjust: exact;
  font: 15px/1.5 var(--font);
}
.poi .facts { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px; margin: 0; color: var(--muted); }
.poi .facts bdi { color: var(--ink); font-weight: 600; }
.poi .badge { padding: 2px 11px; border: 1.5px solid; border-radius: 99px; font-size: 13px; font-weight: 600; }
.poi .verified { color: var(--good); }
.poi .unchecked { color: var(--warn); }
.poi .false { color: var(--bad); }
.poi .verdict { margin: 12px 0 20px; font-size: clamp(20px, 3.1cqi, 27px); line-height: 1.28; font-weight: 650; }
.poi section { margin-top: 32px; }
.poi section h2 { margin: 0 0 2px; font-size: 18px; font-weight: 650; break-after: avoid; }
.poi .note { margin: 0; color: var(--muted); font-size: 14px; break-after: avoid; }
.poi .finding { margin: 6px 0 10px; max-width: 52em; }
.poi .model { margin-top: 28px; }

.poi .figures { display: flex; flex-wrap: wrap; gap: 10px; margin: 0; }
.poi .figures div { flex: 1 1 120px; padding: 12px 14px; border-radius: 8px; background: var(--panel); }
.poi .figures dt { white-space: nowrap; font-size: 13px; font-weight: 600; color: var(--muted); }
.poi .figures .value { margin: 0; font-size: 24px; font-weight: 650; font-variant-numeric: tabular-nums; }
.poi .figures .note { font-size: 12px; }

.poi figure { margin: 10px 0 0; break-inside: avoid; }
.poi svg { display: block; width: 100%; height: auto; overflow: visible; font: inherit; font-size: 12px; }
.poi svg text { white-space: pre; }
.poi svg.narrow { display: none; }
@container (max-width: 600px) {
  .poi svg.wide { display: none; }
  .poi svg.narrow { display: block; }
}
.poi ul { display: flex; flex-wrap: wrap; margin: 0; padding: 0; list-style: none; }
.poi .legend { gap: 2px 18px; margin-bottom: 6px; font-size: 13px; }
.poi .swatch { display: inline-block; width: 18px; margin-right: 6px; vertical-align: middle; }
.poi .swatch.box { height: 11px; border-radius: 2px; background: currentColor; }
.poi .swatch.dot { width: 9px; height: 9px; border-radius: 50%; background: currentColor; }
.poi .swatch.line { border-top: 2px solid; }
.poi .swatch.dashes { border-top: 2px dashed; }

.poi .table { margin-top: 10px; overflow-x: auto; }
.poi table { width: 100%; border-collapse: collapse; font-size: 14px; }
.poi tr { break-inside: avoid; }
.poi th, .poi td { padding: 7px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
.poi th:first-child, .poi td:first-child { padding-left: 0; }
.poi th { color: var(--muted); font-size: 13px; font-weight: 600; }
.poi .number { text-align: right; font-variant-numeric: tabular-nums; }
.poi .number + :not(.number) { padding-left: 22px; }
.poi td.number { white-space: nowrap; }
.poi td.name { min-width: 6.5em; }
.poi td.text { width: 64%; min-width: 8em; }
.poi .aside { display: block; color: var(--muted); font-size: 12px; }
.poi td.gauge { min-width: 8.5em; }
.poi td.name:has(+ .gauge) { width: 28%; }
.poi .meter { font-size: 13px; font-variant-numeric: tabular-nums; white-space: nowrap; }
.poi .track { display: block; height: 7px; margin-bottom: 2px; border-radius: 4px; background: var(--line); }
.poi .track span { display: block; height: 100%; border-radius: 4px; background: var(--plan); }
.poi tr:has(.meter) td { padding-block: 5px; vertical-align: middle; }
.poi td, .poi bdi { overflow-wrap: anywhere; }
.poi td > :is(.verified, .unchecked, .false) { overflow-wrap: normal; }
.poi .jobs { gap: 4px; }
.poi .jobs li { padding: 1px 7px; border-radius: 5px; background: var(--panel); }
.poi .jobs small, .poi .jobs .more { color: var(--muted); }
.poi .jobs .more { background: none; }
@container (max-width: 600px) {
  .poi table { font-size: 12px; }
  .poi th { font-size: 11px; }
  .poi th, .poi td { padding-inline: 4px; }
  .poi .number + :not(.number) { padding-left: 12px; }
  .poi td.name { min-width: 4.5em; }
}
@media print {
  .poi .table { overflow: visible; }
  .poi table { font-size: 12px; }
  .poi .figures div { flex-basis: 100px; padding: 8px 10px; }
  .poi .figures dt { font-size: 11px; }
  .poi .figures .value { font-size: 19px; }
  .poi svg { max-height: 190mm; }
}
`;
