/** Deno has Node's synchronous hooks, but loads some modules past them. This says when it does. */
import Module from "node:module";
import { types } from "node:util";
import { sayWarning, type Reporter } from "../project/report";

function warnOfWorkers(): void {
  let isSaid = false;
  function warn(): void {
    if (isSaid) return;
    isSaid = true;
    sayWarning(
      "Deno does not preload Weft in a Worker, so no advice runs there unless its script does " +
        'await import("weft-aop/loader") and then loads its code with import().',
    );
  }
  process.on("worker", warn);

  const web = globalThis as unknown as { Worker: new (...args: unknown[]) => object };
  web.Worker = new Proxy(web.Worker, {
    construct(target, args, newTarget) {
      warn();
      return Reflect.construct(target, args, newTarget) as object;
    },
  });
}

/** `unwoven` gives the names of those files that weaving would have changed. */
export function warnOfDenosGaps(reporter: Reporter, unwoven: (paths: string[]) => string[]): void {
  warnOfWorkers();
  const prototype = Module.prototype as Module & { load(path: string): void };
  const { load } = prototype;
  prototype.load = function (path) {
    load.call(this, path);
    if (!types.isModuleNamespaceObject(this.exports)) return;
    for (const file of unwoven([path])) {
      reporter.warn({
        code: "loaded-early",
        message: `no advice runs in ${file}: Deno lets no hook change a required ES module`,
        remedy: "Load it with import instead of require.",
      });
    }
  };
}
