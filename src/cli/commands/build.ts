import { build as buildProject, BuildError } from "../../compiler/build";
import { findConfig } from "../../config/find";
import { displayPath, readConfig } from "../../config/read";
import { sayWarning } from "../../project/report";
import { count } from "../../plural";
import { printable } from "../../printable";

const BAR_WIDTH = 24;
const REDRAW_EVERY_MS = 80;
const CLEAR_LINE = "\r\x1b[K";

function progressBar(): (done: number, total: number) => void {
  let drawn = -Infinity;
  return (done, total) => {
    if (done < total && performance.now() - drawn < REDRAW_EVERY_MS) return;
    drawn = performance.now();
    const bar = "=".repeat(Math.floor((BAR_WIDTH * done) / total));
    const line = `Weaving ${done}/${total} [${bar.padEnd(BAR_WIDTH)}]`;
    // A line that wrapped could not be erased.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  };
}

/** What takes the whole project has to parse all of it, which only `strict` is worth. */
function passesStrictCheck(config: string | undefined): boolean {
  if (!readConfig(config ?? findConfig()).strict) return true;
  const { checkBeforeBuild } = require("./check") as typeof import("./check");
  return checkBeforeBuild(config);
}

export async function build({ config }: { config?: string }): Promise<number> {
  if (!passesStrictCheck(config)) return 1;
  const onProgress =
    process.stderr.isTTY && process.env.TERM !== "dumb" ? progressBar() : undefined;
  try {
    const { cacheDir, files, written, unchanged, removed, joinPoints, warnings } =
      await buildProject({ config, onProgress }).finally(
        () => onProgress && process.stderr.write(CLEAR_LINE),
      );
    warnings.forEach(sayWarning);
    console.log(
      `Built ${count(files, "file")} with ${count(joinPoints, "join point")} ` +
        `into ${printable(displayPath(cacheDir))}: ` +
        `${written} written, ${unchanged} unchanged, ${removed} removed.`,
    );
    return 0;
  } catch (error) {
    if (error instanceof BuildError) error.warnings.forEach(sayWarning);
    throw error;
  }
}
