/** The woven modules that have loaded, and the way from a function back to its site. */
import { siteOfFunctionText } from "../pointcut/site-record";
import { sourceOf } from "./intrinsics";
import type { WovenModule } from "./module";
import type { FunctionSite } from "./sites/function";
import { WeakList } from "./weak-list";

/** Weak, so that a module which is dropped from `require.cache` can be collected. */
const modules = new WeakList<WovenModule>();
const latestById = new Map<string, WeakRef<WovenModule>>();

export function addModule(module: WovenModule): void {
  modules.add(module);
  latestById.set(module.id, new WeakRef(module));
}

export function hasLoadedModules(): boolean {
  return latestById.size > 0;
}

/** Those that the program still holds. */
export function loadedModules(): WovenModule[] {
  return modules.items();
}

/** The site of a woven function. If its module was loaded again, that of the latest copy. */
export function siteOfFunction(fn: object): FunctionSite | undefined {
  const found = siteOfFunctionText(sourceOf(fn));
  return found && latestById.get(found.id)?.deref()?.functionSite(found.index);
}
