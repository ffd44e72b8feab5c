import { clearCache } from "../../cache/prune";
import { findConfig } from "../../config/find";
import { displayPath, readConfig } from "../../config/read";

export async function clear(options: { config?: string }): Promise<number> {
  const { cacheDir } = readConfig(options.config ?? findConfig());
  if (!cacheDir) {
    console.log('There is nothing to clear: "cacheDir" is false.');
    return 0;
  }
  const removed = clearCache(cacheDir);
  console.log(
    `Removed ${removed} ${removed === 1 ? "entry" : "entries"} from ${displayPath(cacheDir)}.`,
  );
  return 0;
}
