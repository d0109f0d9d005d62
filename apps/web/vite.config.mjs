import { defineConfig } from "vite";

// HiGHS imports node:module on Node alone.
const rolldownOptions = { external: ["node:module"], checks: { bundlerTimings: false } };

export default defineConfig({
  // Relative addresses let any static server host the page, in any folder.
  base: "./",
  build: { target: "es2023", rolldownOptions },
  worker: { format: "es", rolldownOptions },
});
