import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error", "no-eval": "error" } },
  { files: ["internal/web/*.js"], ignores: ["internal/web/worker.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["internal/web/worker.js"], languageOptions: { sourceType: "script", globals: globals.worker } },
  // A test also has functions that run in the page.
  { files: ["test/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
