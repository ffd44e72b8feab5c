import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isFile } from "./locate";
import { withoutBom, type ModuleFormat } from "./source-file";

const packageTypes = new Map<string, ModuleFormat>();

function readType(manifest: string): ModuleFormat {
  try {
    const { type } = JSON.parse(withoutBom(readFileSync(manifest, "utf8"))) as { type?: unknown };
    return type === "module" || type === "commonjs" ? type : "auto";
  } catch {
    // Node reports a broken package.json when it loads a file under it.
    return "auto";
  }
}

function findType(folder: string): ModuleFormat {
  if (basename(folder) === "node_modules") return "auto";
  const manifest = join(folder, "package.json");
  if (isFile(manifest)) return readType(manifest);
  const parent = dirname(folder);
  return parent === folder ? "auto" : packageType(parent);
}

function packageType(folder: string): ModuleFormat {
  const type = packageTypes.get(folder) ?? findType(folder);
  packageTypes.set(folder, type);
  return type;
}

/** For a process that outlives edits to package.json. */
export function forgetFormats(): void {
  packageTypes.clear();
}

/**
 * Worked out here and not taken from Node, whose answer differs between versions, so that a cache
 * serves them all.
 */
export function formatOf(path: string): ModuleFormat {
  if (/\.m[jt]s$/.test(path)) return "module";
  if (/\.c[jt]s$/.test(path)) return "commonjs";
  return packageType(dirname(path));
}
