import { loadAspects } from "../startup/load-aspects";
import { enterSandbox } from "./sandbox";

/** For Jest's `setupFiles`, where aspects run as ES modules. Jest calls it and waits. */
async function setUp(): Promise<void> {
  const catalogue = enterSandbox(undefined);
  if (catalogue) await loadAspects(catalogue);
}

export = setUp;
