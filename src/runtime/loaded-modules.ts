/** The woven modules that have loaded. */
import { WeakList } from "./weak-list";
import type { WovenModule } from "./woven-module";

/** Weak, so that a module which is dropped from `require.cache` can be collected. */
const modules = new WeakList<WovenModule>();
let hasAny = false;

export function addModule(module: WovenModule): void {
  modules.add(module);
  hasAny = true;
}

export function hasLoadedModules(): boolean {
  return hasAny;
}

/** Those that the program still holds. */
export function loadedModules(): WovenModule[] {
  return modules.items();
}
