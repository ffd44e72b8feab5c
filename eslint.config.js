import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["dist", "coverage", "**/node_modules"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/**", "fixtures/**"], languageOptions: { globals: globals.mocha } },
  {
    files: ["**/*.{ts,mts,cts}"],
    extends: [typescript.configs.recommended],
    // Heavy modules are required where they are first needed, which keeps them off the warm start.
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    // This code runs in the middle of the application's own calls, where array iteration may have
    // been replaced.
    files: ["src/runtime/**/*.ts", "src/pointcut/{match,names,residue,shadow,kinds}.ts"],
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
