/**
 * Which `cflow` pointcuts have a join point under way. Nothing here is set up until a pointcut
 * asks.
 */
import type { AsyncLocalStorage } from "node:async_hooks";
import type { Pointcut } from "../pointcut/tree";

const NONE: readonly Pointcut[] = [];
let storage: AsyncLocalStorage<readonly Pointcut[]> | undefined;

export function trackFlows(): void {
  storage ??= new (
    require("node:async_hooks") as typeof import("node:async_hooks")
  ).AsyncLocalStorage();
}

export function currentFlows(): readonly Pointcut[] {
  return storage?.getStore() ?? NONE;
}

export function runInFlows(flows: readonly Pointcut[], work: () => unknown): unknown {
  return storage ? storage.run(flows, work) : work();
}
