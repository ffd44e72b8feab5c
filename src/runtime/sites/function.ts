import type { Shadow } from "../../pointcut/shadow";
import type { Hook } from "../arguments";
import { firstSiteIn } from "../function-index";
import { JoinPoint } from "../join-point";

/** What a function's site needs of its module. */
export interface HookTable {
  /** It is the same for every copy of the module. */
  readonly id: string;
  setHook(index: number, hook: Hook | null): void;
}

interface Details {
  readonly wrapped?: boolean;
  readonly sharesPromise?: boolean;
  readonly repeated?: boolean;
  readonly lateThis?: boolean;
}

const wrappers = new WeakMap<object, FunctionSite>();

/** The site of the function that a wrapper was made for, as in `const name = wrap(function)`. */
export function siteBehindWrapper(wrapper: object): FunctionSite | undefined {
  return wrappers.get(wrapper);
}

export function siteOfFunction(fn: object): FunctionSite | undefined {
  const site = firstSiteIn(fn);
  return site instanceof FunctionSite ? site : undefined;
}

/** A woven function, method or accessor. It keeps the function's hook up to date. */
export class FunctionSite {
  readonly joinPoint: JoinPoint;
  /** With `index`, it identifies the function across copies of its module. */
  readonly moduleId: string;
  /** Its module may make many functions from this one's text. */
  readonly isRepeated: boolean;
  /** Null for no advice, and undefined until the function is first called. */
  private hook: Hook | null | undefined;

  constructor(
    readonly shadow: Shadow,
    details: Details,
    private readonly table: HookTable,
    readonly index: number,
  ) {
    this.moduleId = table.id;
    this.isRepeated = details.repeated === true;
    this.joinPoint = new JoinPoint(shadow, {
      site: this,
      needsPass: !details.wrapped,
      hasLateThis: details.lateThis,
      sharesPromise: details.sharesPromise,
    });
  }

  /** Gives the function the hook for the advice in force. */
  installHook(): Hook | null {
    const hook = this.joinPoint.currentChain()?.hook ?? null;
    if (hook === this.hook) return hook;
    // A call that proceeded while there was no hook has left its pass.
    this.joinPoint.hasPass = false;
    this.table.setHook(this.index, hook);
    this.hook = hook;
    return hook;
  }

  /**
   * Call it after advice has changed. Sending every function back to its first hook would be less
   * work, but V8 would throw away the optimised code even of those that the change is not about.
   */
  updateHook(): void {
    if (this.hook !== undefined) this.installHook();
  }

  /** Sees the result of the call that this function is written in, and hands it on. */
  readonly wrapped = (result: unknown): unknown => {
    if (typeof result !== "function") return result;
    this.joinPoint.noteWrapped();
    wrappers.set(result, this);
    return result;
  };
}
