import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import imports from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";
import { folderRules } from "./scripts/folders.js";

export default typescript.config(
  { ignores: ["dist", "coverage", "**/node_modules"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { "one-var": ["error", "never"] } },
  { files: ["test/**", "fixtures/**"], languageOptions: { globals: globals.mocha } },
  {
    files: ["**/*.{ts,mts,cts}"],
    extends: [typescript.configs.recommended],
    // Heavy modules are required where they are first needed, which keeps them off the warm start.
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts"],
    plugins: { "import-x": imports },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones: folderRules() }],
    },
  },
  {
    // This code runs in the middle of the application's own calls, where array iteration may have
    // been replaced.
    files: [
      "src/{runtime,overrides}/**/*.ts",
      "src/pointcut/{match,names,residue,shadow,static-part,kinds}.ts",
    ],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "ForOfStatement, ArrayPattern, :matches(ArrayExpression, CallExpression, NewExpression) > SpreadElement",
          message:
            "Do not depend on Array.prototype[Symbol.iterator] here: use an index or an array method.",
        },
      ],
    },
  },
);
