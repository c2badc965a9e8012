import { createRequire } from "node:module";

// The tools are installed in js/test, so that installing the package from git does not fetch them.
const require = createRequire(new URL("js/test/", import.meta.url));
const globals = require("globals");

export default [
  { ignores: ["**/target/", "**/.venv/", "js/built/"] },
  require("@eslint/js").configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error" } },
  { files: ["**/*.{cjs,mjs}"], languageOptions: { globals: globals.node } },
  // These run in a browser, or hold functions that are sent to one.
  { files: ["js/page/**", "js/test/**", "xtask/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["xtask/src/shaders/run.js"],
    languageOptions: { globals: { CASES: "readonly", GRID: "readonly", SPACING: "readonly" } },
  },
];
