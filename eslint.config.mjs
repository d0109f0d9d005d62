import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";
import { LAYERS } from "./scripts/lint/layers.mjs";
import { packageEdges } from "./scripts/lint/package-edges.mjs";

const NODE_GLOBALS = ["process", "Buffer", "global", "require", "module", "__dirname", "__filename", "setImmediate"];
const browserToo = "This code also runs in a browser; only @poi/cli and apps/bench use Node's APIs.";
const nodeSources = Object.keys(LAYERS).flatMap((project) => (LAYERS[project].node ? `${project}/src/**` : []));

export default defineConfig(
  globalIgnores(["**/dist/", "**/.turbo/", "**/fixtures/", "release/"]),
  { linterOptions: { reportUnusedDisableDirectives: "error" } },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: {
      globals: Object.fromEntries(["console", "process", "performance", "Buffer", "URL"].map((name) => [name, false])),
    },
  },
  {
    files: ["{packages,apps}/*/src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { poi: { rules: { "package-edges": packageEdges } } },
    rules: {
      "poi/package-edges": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["{packages,apps}/*/src/**"],
    ignores: nodeSources,
    rules: {
      "no-restricted-globals": [
        "error",
        { globals: NODE_GLOBALS.map((name) => ({ name, message: browserToo })), checkGlobalObject: true },
      ],
    },
  },
);
