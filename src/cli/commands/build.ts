import { build as buildProject, BuildError } from "../../compiler/build";
import { displayPath } from "../../config/read";
import { sayWarning } from "../../project/report";
import { count } from "../../plural";

const BAR_WIDTH = 24;
const REDRAW_EVERY_MS = 80;
const CLEAR_LINE = "\r\x1b[K";

function progressBar(): (done: number, total: number) => void {
  let drawn = -Infinity;
  return (done, total) => {
    if (done < total && performance.now() - drawn < REDRAW_EVERY_MS) return;
    drawn = performance.now();
    const line = `Weaving ${done}/${total} [${"=".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH)}]`;
    // A line that wrapped could not be erased.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  };
}

export async function build({ config }: { config?: string }): Promise<number> {
  const onProgress =
    process.stderr.isTTY && process.env.TERM !== "dumb" ? progressBar() : undefined;
  try {
    const { cacheDir, files, written, unchanged, removed, joinPoints, warnings } =
      await buildProject({ config, onProgress }).finally(
        () => onProgress && process.stderr.write(CLEAR_LINE),
      );
    warnings.forEach(sayWarning);
    console.log(
      `Built ${count(files, "file")} with ${count(joinPoints, "join point")} into ${displayPath(cacheDir)}: ${written} written, ${unchanged} unchanged, ${removed} removed.`,
    );
    return 0;
  } catch (error) {
    if (error instanceof BuildError) error.warnings.forEach(sayWarning);
    throw error;
  }
}
