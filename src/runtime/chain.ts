/**
 * Builds the function that runs a join point's advice. It is made of small closures over constants,
 * which V8 inlines into the woven function, so nothing has to be generated from strings.
 */
import { apply, NativePromise, type AnyFunction } from "./intrinsics";
import { Call, invoke, type Level, type Run, type Shortcut } from "./invocation";
import type { JoinPoint } from "./join-point";
import { isPlain, isPromise, isThenable, then, watch } from "./promises";
import type { Binding } from "./registry";

/** Two ways into the same advice. The shortcut is only for a join point with a fixed body. */
export interface Chain {
  readonly run: Run;
  readonly shortcut: Shortcut;
}

/** Runs the rest of one level. All its steps share `call`. */
type Step = (call: Call, body: AnyFunction, self: unknown, args: unknown[]) => unknown;

function ignore(): void {}

function before({ advice, label }: Binding, next: Step, isAsync: boolean): Step {
  const wait = (
    pending: PromiseLike<unknown>,
    call: Call,
    body: AnyFunction,
    self: unknown,
    args: unknown[],
  ): unknown => {
    if (isAsync) return then(NativePromise.resolve(pending), () => next(call, body, self, args));
    if (isPromise(pending)) void then(pending, undefined, ignore);
    throw new TypeError(
      `The Before advice ${label} returned a promise at ${call.toString()}, which is not an async function and cannot wait for it. ` +
        "Make the advice synchronous, or add the async modifier to its pointcut.",
    );
  };
  return (call, body, self, args) => {
    const returned = advice(call);
    return returned !== undefined && isThenable(returned)
      ? wait(returned, call, body, self, args)
      : next(call, body, self, args);
  };
}

function after({ advice, kind }: Binding, next: Step, isAsync: boolean): Step {
  const onValue = (call: Call, value: unknown): unknown =>
    kind === "after" ? advice(call) : kind === "afterReturning" ? advice(call, value) : undefined;
  const onError = (call: Call, error: unknown): unknown =>
    kind === "after" ? advice(call) : kind === "afterThrowing" ? advice(call, error) : undefined;
  const succeed = (call: Call, value: unknown): unknown => {
    const returned = onValue(call, value);
    return isAsync && isPromise(returned) ? then(returned, () => value) : value;
  };
  const fail = (call: Call, error: unknown): unknown => {
    const returned = onError(call, error);
    if (isAsync && isPromise(returned)) return then(returned, () => NativePromise.reject(error));
    throw error;
  };
  const defer = (call: Call, promise: Promise<unknown>): unknown => {
    // An async function's caller gets a new promise whatever advice returns.
    if (isAsync || isPlain(promise))
      return then(
        promise,
        (value) => succeed(call, value),
        (error) => fail(call, error),
      );
    watch(
      promise,
      (value) => onValue(call, value),
      (error) => onError(call, error),
    );
    return promise;
  };
  return (call, body, self, args) => {
    let result;
    try {
      result = next(call, body, self, args);
    } catch (error) {
      return fail(call, error);
    }
    return isPromise(result) ? defer(call, result) : succeed(call, result);
  };
}

/** A call for each usual count of parameters, so that V8 sees one shape and a constant target. */
function callBody(arity: number, fixed: AnyFunction | undefined): Step {
  if (!fixed) return (_call, body, self, args) => invoke(body, self, args);
  switch (arity) {
    case 0:
      return (_call, _body, self, args) =>
        args.length === 0 ? fixed.call(self) : apply(fixed, self, args);
    case 1:
      return (_call, _body, self, args) =>
        args.length === 1 ? fixed.call(self, args[0]) : apply(fixed, self, args);
    case 2:
      return (_call, _body, self, args) =>
        args.length === 2 ? fixed.call(self, args[0], args[1]) : apply(fixed, self, args);
    default:
      return (_call, _body, self, args) => invoke(fixed, self, args);
  }
}

/** For an async function, `proceed` gives a promise whatever the inner advice returns or throws. */
function promising(run: Run): Run {
  return (body, self, args) => {
    try {
      return NativePromise.resolve(run(body, self, args));
    } catch (error) {
      return NativePromise.reject(error);
    }
  };
}

function compactCall(level: Level, self: unknown, args: unknown[]): Call {
  const count = args.length;
  return count > 2
    ? new Call(level, self, -1, args, undefined)
    : new Call(
        level,
        self,
        count,
        count > 0 ? args[0] : undefined,
        count > 1 ? args[1] : undefined,
      );
}

/**
 * `bindings` are in nesting order, and there is at least one. A level ends at an Around advice, or
 * where the static part changes.
 */
export function buildChain(host: JoinPoint, bindings: readonly Binding[]): Chain {
  const shownTo = (binding: Binding): JoinPoint => host.originOf?.(binding) ?? host;
  const { shadow, fixedBody } = host;
  const joinPoint = shownTo(bindings[0]!);
  const isAsync = shadow.isAsync === true && !shadow.isGenerator;
  const last = bindings.findIndex(
    (binding, i) =>
      binding.kind === "around" ||
      i + 1 === bindings.length ||
      shownTo(bindings[i + 1]!) !== joinPoint,
  );
  const around = bindings[last]!.kind === "around" ? bindings[last]!.advice : undefined;
  const rest =
    last + 1 < bindings.length ? buildChain(host, bindings.slice(last + 1)).run : undefined;
  const inner = around && (rest ? (isAsync ? promising(rest) : rest) : null);
  const shared: Level | undefined = fixedBody && { joinPoint, body: fixedBody, inner };

  if (around && last === 0) {
    return {
      run: (body, self, args) =>
        around(compactCall(shared ?? { joinPoint, body, inner }, self, args)),
      shortcut: (self, ...args) => around(compactCall(shared!, self, args)),
    };
  }
  const first = bindings
    .slice(0, around ? last : last + 1)
    .reduceRight<Step>(
      (next, binding) => (binding.kind === "before" ? before : after)(binding, next, isAsync),
      around
        ? (call) => around(call)
        : rest
          ? (_call, body, self, args) => rest(body, self, args)
          : callBody(shadow.parameters?.length ?? 0, fixedBody),
    );
  return {
    run: (body, self, args) =>
      first(
        new Call(shared ?? { joinPoint, body, inner }, self, -1, args, undefined),
        body,
        self,
        args,
      ),
    shortcut: (self, ...args) =>
      first(new Call(shared!, self, -1, args, undefined), fixedBody!, self, args),
  };
}
