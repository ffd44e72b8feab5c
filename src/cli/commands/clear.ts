import { clearCache } from "../../cache/prune";
import { findConfig } from "../../config/find";
import { probeCacheIn } from "../../config/for-probe";
import { displayPath, readConfig } from "../../config/read";

export async function clear(options: { config?: string }): Promise<number> {
  const { cacheDir, root } = readConfig(options.config ?? findConfig());
  if (!cacheDir) {
    console.log('There is nothing to clear: "cacheDir" is false.');
    return 0;
  }
  clearCache(probeCacheIn(root));
  const removed = clearCache(cacheDir);
  console.log(
    `Removed ${removed} ${removed === 1 ? "entry" : "entries"} from ${displayPath(cacheDir)}.`,
  );
  return 0;
}
