import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { displayPath } from "../../config/read";
import { messageOf, WeftError } from "../../errors";
import { statusAfter } from "../listing";
import { pageOf } from "../report/page";
import { Codebase } from "../../analysis/codebase";
import { Matcher } from "../../analysis/matcher";
import { print } from "../terminal";

function write(path: string, page: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, page);
  } catch (error) {
    const cause = messageOf(error).replace(/,.*/, "");
    throw new WeftError(
      `${displayPath(path)}: cannot write the report (${cause}). Name another file with --out.`,
    );
  }
  print([`Wrote ${displayPath(path)}`]);
}

export function report(options: { config?: string; out?: string }): number {
  const matcher = new Matcher(new Codebase(options));
  const page = pageOf(matcher);
  const { out = "weft-report.html" } = options;
  if (out === "-") process.stdout.write(page);
  else write(resolve(out), page);
  return statusAfter(matcher);
}
