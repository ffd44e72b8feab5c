import type { Advice, Joinpoint, MethodInvocation } from "../../index";
import { checkOptions, FUNCTION, objectWith, type Ordered } from "../options";
import { nameOf } from "../points";
import type { Outcome } from "../results";
import { messageOf, warnIfFails } from "../warnings";
import { FOLLOW, followCall, proceedFollowed, type Contexts, type Following } from "./follow";
import { errorType, findApi, loadApi, SCOPE } from "./telemetry";
import type { Api, Attributes, Span, Tracer } from "./telemetry";

/** What `trace` takes. */
export interface TraceOptions<Point extends Joinpoint = MethodInvocation>
  extends Ordered, Following {
  /** The default is the tracer called `weft-aop` of the global provider. */
  tracer?: Tracer;
  /** The default is such as `Bank.transfer`. */
  name?(point: Point): string;
  /** Added to the `code.*` attributes. */
  attributes?(point: Point): Attributes;
}

const STATUS_ERROR = 2;

function recordFailure(span: Span, error: unknown): void {
  const message = messageOf(error);
  const isErrorLike = (error as Error | undefined)?.message === message;
  span.recordException(isErrorLike ? (error as Error) : message);
  span.setAttribute?.("error.type", errorType(error));
  span.setStatus({ code: STATUS_ERROR, message });
}

function endSpan(span: Span, outcome: Outcome, point: Joinpoint): void {
  if (outcome.failed) {
    void warnIfFails(
      () => recordFailure(span, outcome.error),
      () => `trace() could not record the failure of ${point}`,
    );
  }
  span.end();
}

/** The steps of an iterator run under the call's span, and a callback under the caller's. */
function contextsFor({ context }: Api, caller: unknown): Contexts {
  const own = context.active();
  return {
    step: (work) => context.with(own, work),
    callback: (work) => context.with(caller, work),
  };
}

/**
 * Runs each call in an OpenTelemetry span, which is the parent of the spans that start inside it.
 */
export function trace<Point extends Joinpoint = MethodInvocation>(
  options: TraceOptions<Point> = {},
): Advice<Point> {
  checkOptions("trace", options, {
    tracer: objectWith("startActiveSpan"),
    name: FUNCTION,
    attributes: FUNCTION,
    follow: FOLLOW,
  });
  const currentTracer = tracerSource(options.tracer);
  const api = options.follow ? findApi() : undefined;

  return {
    order: options.order,
    around: function trace(point) {
      const { file, line } = point.getStaticPart();
      const name = nameOf(point);
      const attributes = {
        "code.function.name": name,
        "code.file.path": file,
        "code.line.number": line,
        ...options.attributes?.(point),
      };
      const caller = api?.context.active();
      return currentTracer().startActiveSpan(
        options.name?.(point) ?? name,
        { attributes },
        (span) => {
          const onEnd = (outcome: Outcome): void => endSpan(span, outcome, point);
          const contexts = api && contextsFor(api, caller);
          return proceedFollowed(point, followCall(point, options, onEnd, contexts));
        },
      );
    },
  };
}

function tracerSource(given: Tracer | undefined): () => Tracer {
  if (given) return () => given;
  const api = loadApi("trace", "tracer");
  // Asked for at each call, because the application usually registers its provider after the
  // aspects have loaded.
  return () => api.trace.getTracer(SCOPE);
}
