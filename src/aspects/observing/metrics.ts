import type { Advice, Joinpoint, MethodInvocation } from "../../index";
import { checkOptions, FUNCTION, NAME, objectWith, type Ordered, type Rule } from "../options";
import { nameOf } from "../points";
import type { Outcome } from "../results";
import { warnIfFails } from "../warnings";
import { FOLLOW, followCall, proceedFollowed, type Following } from "./follow";
import {
  errorType,
  loadApi,
  SCOPE,
  type Attributes,
  type Histogram,
  type Meter,
} from "./telemetry";

/** What `metrics` takes. */
export interface MetricsOptions<Point extends Joinpoint = MethodInvocation>
  extends Ordered, Following {
  /** The default is the meter called `weft-aop` of the global provider. */
  meter?: Meter;
  /** The histogram's. The default is `weft.call.duration`. */
  name?: string;
  /** The upper bounds of the buckets, in seconds. */
  buckets?: readonly number[];
  /** Added to those of the join point and the outcome. Each new value makes a new series. */
  attributes?(point: Point): Attributes;
}

/** The SDK's own are meant for milliseconds, and would put nearly every call in the first. */
const DEFAULT_BUCKETS = [
  0.0001, 0.0005, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10,
];

const BUCKETS: Rule = [
  "an array of seconds in rising order",
  (value) =>
    Array.isArray(value) &&
    value.every((bound, i) => Number.isFinite(bound) && (i === 0 || bound > value[i - 1])),
];

function histogramSource(options: Omit<MetricsOptions, "attributes">): () => Histogram {
  const create = (meter: Meter): Histogram =>
    meter.createHistogram(options.name ?? "weft.call.duration", {
      unit: "s",
      description: "How long advised calls take.",
      advice: { explicitBucketBoundaries: [...(options.buckets ?? DEFAULT_BUCKETS)] },
    });
  if (options.meter) {
    const histogram = create(options.meter);
    return () => histogram;
  }

  const api = loadApi("metrics", "meter").metrics;
  if (!api) throw new Error("metrics() needs version 1.3 or later of @opentelemetry/api.");
  // A histogram that was made before the application registered its provider records nothing.
  let latest: { provider: object; histogram: Histogram } | undefined;
  return () => {
    const provider = api.getMeterProvider();
    if (latest?.provider !== provider)
      latest = { provider, histogram: create(provider.getMeter(SCOPE)) };
    return latest.histogram;
  };
}

function attributesOf(outcome: Outcome): Attributes {
  if (!outcome.failed) return { "weft.outcome": "returned" };
  return { "weft.outcome": "failed", "error.type": errorType(outcome.error) };
}

/** Records how long each call takes in an OpenTelemetry histogram, by join point and outcome. */
export function metrics<Point extends Joinpoint = MethodInvocation>(
  options: MetricsOptions<Point> = {},
): Advice<Point> {
  checkOptions("metrics", options, {
    meter: objectWith("createHistogram"),
    name: NAME,
    buckets: BUCKETS,
    attributes: FUNCTION,
    follow: FOLLOW,
  });
  const histogram = histogramSource(options);

  return {
    order: options.order,
    around: function metrics(point) {
      const attributes = {
        "code.function.name": nameOf(point),
        "code.file.path": point.getStaticPart().file,
        ...options.attributes?.(point),
      };
      const start = performance.now();

      function record(outcome: Outcome): void {
        const seconds = (performance.now() - start) / 1000;
        void warnIfFails(
          () => histogram().record(seconds, { ...attributes, ...attributesOf(outcome) }),
          () => `metrics() could not record ${point}`,
        );
      }
      return proceedFollowed(point, followCall(point, options, record));
    },
  };
}
