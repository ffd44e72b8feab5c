/** Where a woven module makes itself known. */
import { WeftError } from "../errors";
import { WOVEN_FORMAT } from "../pointcut/site-record";
import { indexModule } from "./function-index";
import { addModule, loadedModules } from "./loaded-modules";
import { onChange } from "./registry";
import type { HookTable } from "./sites/function";
import { WovenModule, type Rows } from "./woven-module";

/** Every format passes the module's location as JSON, though not in the same place. */
function otherFormat(args: readonly unknown[]): WeftError {
  const location = args.find((value) => typeof value === "string" && value.startsWith("{"));
  const { file = "a module" } = JSON.parse((location ?? "{}") as string) as { file?: string };
  return new WeftError(
    `${file}: this code was woven by another version of Weft, and cannot run with this one. ` +
      "Weave its source again: repeat the build, and clear the cache of Babel or Jest if one made it.",
  );
}

/** Called once by each woven module. */
export function load(
  format: unknown,
  id: string,
  location: string,
  rows: Rows,
  setHook: HookTable["setHook"],
): WovenModule {
  if (format !== WOVEN_FORMAT) throw otherFormat([id, location]);
  const module = new WovenModule(id, location, rows, setHook);
  addModule(module);
  indexModule(module);
  return module;
}

onChange("hooks", () => loadedModules().forEach((module) => module.updateHooks()));
