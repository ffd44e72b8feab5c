// For the tests of the ready advice.
import fs from "node:fs";

/** The text of a file of test/programs/ready. */
export function program(name) {
  return fs.readFileSync(new URL(`../programs/ready/${name}`, import.meta.url), "utf8");
}
