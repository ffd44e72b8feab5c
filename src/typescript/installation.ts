/** Finds and loads the TypeScript compiler. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type * as TypeScript from "typescript";
import type { Installation } from "./options";

export type Compiler = typeof TypeScript;

/** The copy that a file in `folder` would import. Its code is not loaded. */
export function installationFor(folder: string): Installation | undefined {
  const candidate = join(folder, "node_modules", "typescript");
  try {
    const manifest = readFileSync(join(candidate, "package.json"), "utf8");
    const version = /"version":\s*"([^"]+)"/.exec(manifest)?.[1];
    if (version) return { folder: candidate, version };
  } catch {
    // It may be further up.
  }
  const parent = dirname(folder);
  return parent === folder ? undefined : installationFor(parent);
}

/**
 * Before 5.2, a decorated class that names itself in a static field breaks under the target that
 * Weft emits for. Version 7 is a native program, whose package does not have this API.
 */
function isUsable({ version }: Installation): boolean {
  return /^(?:5\.(?![01]\.)|6\.)/.test(version);
}

/** The loader drops a package that is in scope from `require.cache`, so that cannot keep them. */
const loaded = new Map<string, Compiler>();

/** The project's compiler if Weft can use it, and otherwise Weft's own. */
export function loadCompiler(installation: Installation | undefined): Compiler {
  const name = installation && isUsable(installation) ? installation.folder : "typescript";
  const compiler = loaded.get(name) ?? (require(name) as Compiler);
  loaded.set(name, compiler);
  return compiler;
}
