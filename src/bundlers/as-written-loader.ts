import { readFileSync } from "node:fs";

/** A loader for webpack that goes back to the file, whatever earlier loaders made of it. */
function asWritten(this: { resourcePath: string }): string {
  return readFileSync(this.resourcePath, "utf8");
}

export = asWritten;
