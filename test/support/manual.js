import fs from "node:fs";
import path from "node:path";
import { repository } from "./project.js";

/** The README and the pages of the manual, as paths from the repository. */
export const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(repository, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => fs.readFileSync(path.join(repository, page), "utf8");
