/**
 * Builds the functions that run a join point's advice. They are small closures over constants,
 * which V8 can inline into the woven function, so nothing has to be generated from strings.
 */
import { answererFor } from "./answer";
import type { Hook, Run } from "./arguments";
import { bodyRunner, takesPass, type Gate } from "./gate";
import { after, before, type Results, type Step } from "./interceptors";
import { NativePromise } from "./intrinsics";
import { Call, type Level, type Target } from "./invocation";
import { ignore } from "./promises";
import type { Binding } from "./registry";

/** Two ways into the same advice. */
export interface Chain {
  /** Runs the advice and the body. */
  readonly run: Run;
  /** Leaves the body to the woven function, where it can. */
  readonly hook: Hook;
}

/** A join point, as far as its chain has to know. */
export interface Host extends Target, Gate {
  readonly sharesPromise: boolean;
  /** Where an advice that runs here is shown another join point than this. */
  originOf?(binding: Binding): Target | undefined;
}

/** The advice up to the first Around, which all gets one `Call`. */
interface Layer {
  readonly target: Target;
  readonly steps: readonly Binding[];
  readonly around: Binding | undefined;
  readonly inside: readonly Binding[];
}

/** A level ends at an Around advice, or where the static part changes. */
function outermost(host: Host, bindings: readonly Binding[]): Layer {
  const targets = bindings.map((binding) => host.originOf?.(binding) ?? host);
  const target = targets[0] ?? host;
  const end =
    1 + bindings.findIndex(({ kind }, i) => kind === "around" || targets[i + 1] !== target);
  const own = bindings.slice(0, end);
  return {
    target,
    steps: own.filter(({ kind }) => kind !== "around"),
    around: own.find(({ kind }) => kind === "around"),
    inside: bindings.slice(end),
  };
}

function isAsync({ shadow }: Host): boolean {
  return shadow.isAsync === true && !shadow.isGenerator;
}

/** For an async function, `proceed` gives a promise whatever the inner advice returns or throws. */
function promising(run: Run): Run {
  return (self, body, passed, first, second, third) => {
    try {
      return NativePromise.resolve(run(self, body, passed, first, second, third));
    } catch (error) {
      return NativePromise.reject(error);
    }
  };
}

/** Advice that shares its `Call` with an Around still may not proceed. */
function withoutProceed(binding: Binding, level: Level): Binding {
  const refusing = { ...level, inner: undefined };
  const { advice, kind } = binding;
  const getsOutcome = kind === "afterReturning" || kind === "afterThrowing";
  return {
    ...binding,
    advice(call, outcome) {
      Call.setLevel(call, refusing);
      try {
        return getsOutcome ? advice(call, outcome) : advice(call);
      } finally {
        Call.setLevel(call, level);
      }
    },
  };
}

function resultsOf(host: Host, bindings: readonly Binding[]): Results {
  // Around advice may give a promise of its own.
  const isFromBody = bindings.every(({ kind }) => kind !== "around");
  return {
    isAsync: isAsync(host),
    isShared: (call, promise) =>
      (isFromBody && host.sharesPromise) || call.getArguments().includes(promise),
  };
}

function runOf(level: Level, start: Step): Run {
  return (self, body, passed, first, second, third) =>
    start(new Call(level, self, body, passed, first, second, third));
}

const { hasArguments, isLive } = Call;

function hookOf(host: Host, level: Level, start: Step): Hook {
  const answerWith = answererFor(host.shadow);
  return (self, body, passed, first, second, third) => {
    if (takesPass(host)) return undefined;
    return answerWith(start(new Call(level, self, body, passed, first, second, third)));
  };
}

/** With only Before advice the function goes on in its own frame, unless its arguments changed. */
function beforeOnly(host: Host, level: Level, steps: readonly Binding[], runBody: Step): Chain {
  let viaBody = runBody;
  // It gives nothing, or a promise of the result if some advice has to be waited for.
  let inPlace: Step = ignore;
  steps.toReversed().forEach((binding) => {
    // After a wait, the function's own frame has gone.
    const later = isAsync(host) ? viaBody : undefined;
    inPlace = before(binding, inPlace, later);
    viaBody = before(binding, viaBody, later);
  });

  const start = inPlace;
  const answerWith = answererFor(host.shadow);
  const hook: Hook = (self, body, passed, first, second, third) => {
    if (takesPass(host)) return undefined;
    const call = new Call(level, self, body, passed, first, second, third);
    const outcome = start(call);
    if (outcome !== undefined) return answerWith(outcome);
    const isUnchanged = !isLive(call) || hasArguments(call, passed, first);
    return isUnchanged ? undefined : answerWith(runBody(call));
  };
  return { run: runOf(level, viaBody), hook };
}

/** `bindings` are in nesting order, and there is at least one. */
export function buildChain(host: Host, bindings: readonly Binding[]): Chain {
  const { target, steps, around, inside } = outermost(host, bindings);
  const rest = inside.length > 0 ? buildChain(host, inside).run : null;
  const inner = rest && isAsync(host) ? promising(rest) : rest;
  const level: Level = { target, gate: host, inner: around ? inner : undefined };

  const next = rest ?? bodyRunner(host);
  const last: Step = around ? around.advice : (call) => Call.forward(call, next);
  if (!around && !rest && steps.every(({ kind }) => kind === "before"))
    return beforeOnly(host, level, steps, last);

  const results = resultsOf(host, bindings);
  const start = steps.reduceRight<Step>((following, written) => {
    const binding = around ? withoutProceed(written, level) : written;
    if (binding.kind !== "before") return after(binding, following, results);
    return before(binding, following, results.isAsync ? following : undefined);
  }, last);
  return { run: runOf(level, start), hook: hookOf(host, level, start) };
}
