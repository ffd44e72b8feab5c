// Compiles the files that it is given with Babel 8, each to an .out.js beside it.
import { transformFileSync } from "babel8";
import { writeFileSync } from "node:fs";

const [name, ...files] = process.argv.slice(2);
const caller = { name, supportsStaticESM: name !== "babel-jest" };
for (const file of files) {
  const { code } = transformFileSync(file, { plugins: ["weft-aop/babel"], caller });
  writeFileSync(file.replace(/\.\w+$/, caller.supportsStaticESM ? ".out.js" : ".out.cjs"), code);
}
