// The package graph of docs/architecture.md. A project may run code from `values`, and take only types from `types`.
const LIBRARIES = [
  "prob",
  "rounding",
  "solver-adapters",
  "configip",
  "bounds",
  "placement",
  "ptas",
  "planning",
  "io",
  "report",
];

export const LAYERS = {
  "packages/prob": { values: [] },
  "packages/rounding": { values: [] },
  "packages/solver-adapters": { values: [] },
  "packages/configip": { values: ["solver-adapters"] },
  "packages/bounds": { values: ["prob", "rounding"] },
  "packages/placement": { values: ["prob", "bounds"] },
  "packages/ptas": { values: ["prob", "rounding", "solver-adapters", "configip", "bounds", "placement"] },
  "packages/planning": { values: ["prob", "bounds", "placement", "ptas"] },
  "packages/io": { values: [], types: ["bounds", "ptas", "planning"] },
  "packages/report": { values: ["prob", "bounds"], types: ["ptas", "planning", "io"] },
  "packages/cli": { values: LIBRARIES, node: true },
  "apps/web": { values: LIBRARIES },
  "apps/bench": { values: LIBRARIES, node: true },
};
