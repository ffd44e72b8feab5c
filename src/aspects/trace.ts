import type { Advice, Joinpoint, MethodInvocation } from "../index";
import { checkOptions, FUNCTION, objectWith, type Ordered } from "./options";
import { nameOf } from "./points";
import { observe } from "./results";

// The little of @opentelemetry/api that is used here is spelt out, so that these types resolve
// without that package.
type Attributes = Record<
  string,
  string | number | boolean | string[] | number[] | boolean[] | undefined
>;

interface Span {
  recordException(exception: Error | string): void;
  setStatus(status: { code: number; message?: string }): unknown;
  end(): void;
}

interface Tracer {
  startActiveSpan(
    name: string,
    options: { attributes: Attributes },
    work: (span: Span) => unknown,
  ): unknown;
}

interface Api {
  trace: { getTracer(name: string): Tracer };
}

export interface TraceOptions<Point extends Joinpoint = MethodInvocation> extends Ordered {
  /** The default is the tracer called `weft-aop` of the global provider. */
  tracer?: Tracer;
  /** The default is such as `Bank.transfer`. */
  name?(point: Point): string;
  /** Added to the `code.*` attributes. */
  attributes?(point: Point): Attributes;
}

const STATUS_ERROR = 2;

function loadApi(): Api {
  let path;
  try {
    // The working directory covers a linked Weft, which does not sit beside the application's
    // packages.
    path = require.resolve("@opentelemetry/api", { paths: [__dirname, process.cwd()] });
  } catch (cause) {
    throw new Error(
      'trace() needs the package @opentelemetry/api. Install it, or pass a "tracer".',
      { cause },
    );
  }
  return require(path) as Api;
}

function fail(span: Span, error: unknown): void {
  const exception =
    error instanceof Error
      ? error
      : typeof error === "object"
        ? Object.prototype.toString.call(error)
        : String(error);
  span.recordException(exception);
  span.setStatus({
    code: STATUS_ERROR,
    message: typeof exception === "string" ? exception : exception.message,
  });
  span.end();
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
  });
  const api = options.tracer ? undefined : loadApi();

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
      // Asked for at each call, because the application usually registers its provider after the
      // aspects have loaded.
      const tracer = options.tracer ?? api!.trace.getTracer("weft-aop");
      return tracer.startActiveSpan(options.name?.(point) ?? name, { attributes }, (span) =>
        observe(
          () => point.proceed(),
          () => span.end(),
          (error) => fail(span, error),
        ),
      );
    },
  };
}
