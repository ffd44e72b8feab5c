/**
 * What `trace` and `metrics` use of @opentelemetry/api. It is spelt out, so that these types
 * resolve without that package.
 */
export type Attributes = Record<
  string,
  string | number | boolean | string[] | number[] | boolean[] | undefined
>;

export interface Span {
  recordException(exception: Error | string): void;
  setAttribute?(name: string, value: string): unknown;
  setStatus(status: { code: number; message?: string }): unknown;
  end(): void;
}

export interface Tracer {
  startActiveSpan(
    name: string,
    options: { attributes: Attributes },
    work: (span: Span) => unknown,
  ): unknown;
}

export interface Histogram {
  record(value: number, attributes: Attributes): void;
}

export interface Meter {
  createHistogram(
    name: string,
    options: { unit: string; description: string; advice: { explicitBucketBoundaries: number[] } },
  ): Histogram;
}

export interface Api {
  readonly trace: { getTracer(name: string): Tracer };
  /** Since version 1.3. */
  readonly metrics?: { getMeterProvider(): { getMeter(name: string): Meter } };
  readonly context: { active(): unknown; with(context: unknown, work: () => unknown): unknown };
}

/** The name of the default tracer and meter. */
export const SCOPE = "weft-aop";

export function findApi(): Api | undefined {
  let path;
  try {
    // The working directory covers a linked Weft, which does not sit beside the application's
    // packages.
    path = require.resolve("@opentelemetry/api", { paths: [__dirname, process.cwd()] });
  } catch {
    return undefined;
  }
  return require(path) as Api;
}

/** `alternative` is the option that makes the package unnecessary. */
export function loadApi(advice: string, alternative: string): Api {
  const api = findApi();
  if (api) return api;
  throw new Error(
    `${advice}() needs the package @opentelemetry/api. Install it, or pass a "${alternative}".`,
  );
}

/** The attribute `error.type`, which must have few values and so never holds a message. */
export function errorType(error: unknown): string {
  if (typeof error !== "object" || error === null) return "_OTHER";
  const { name, code, constructor } = error as { name?: unknown; code?: unknown };
  // A subclass often leaves its name at "Error".
  if (typeof name === "string" && !/^(error)?$/i.test(name)) return name;
  if (constructor?.name && constructor.name !== "Object") return constructor.name;
  if (typeof code === "string" || typeof code === "number") return String(code);
  return "_OTHER";
}
