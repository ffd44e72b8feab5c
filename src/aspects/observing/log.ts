import type { Advice, Joinpoint } from "../../index";
import { BOOLEAN, checkOptions, objectWith, type Ordered, type Rule } from "../options";
import { nameOf } from "../points";
import type { Outcome } from "../results";
import { warn } from "../warnings";
import { FOLLOW, followCall, type Follower, type Following } from "./follow";
import { writerFor, type Fields } from "./loggers";
import { Pending } from "./pending";
import { censorFor } from "./secrets";

type Write = (fields: object, message: string) => unknown;

/** What `log` takes. */
export interface LogOptions<Level extends string = "info"> extends Ordered, Following {
  /**
   * Called as pino is, with the fields and then the message. A console, the default, and a
   * winston logger are called in their own ways.
   */
  logger?: Record<NoInfer<Level> | "error", Write>;
  /** The logger's method for calls that succeed. The default is `info`. Failures go to `error`. */
  level?: Level;
  /**
   * Names of parameters and of properties at any depth, in any case, and positions of arguments
   * from 0.
   */
  redact?: readonly (string | number)[];
  /** False leaves results out. */
  result?: boolean;
}

const LEVEL: Rule = ["the name of a method of the logger", (value) => typeof value === "string"];
const REDACT: Rule = [
  "an array of names, without dots or stars, and positions",
  (value) =>
    Array.isArray(value) &&
    value.every((item) =>
      typeof item === "string" ? /^[^.*]+$/.test(item) : Number.isInteger(item) && item >= 0,
    ),
];

/** Writes one entry when a call ends, with its arguments, its result or error, and its duration. */
export function log<Level extends string = "info">(
  options: LogOptions<Level> = {},
): Advice<Joinpoint> {
  const level = typeof options?.level === "string" ? options.level : "info";
  checkOptions("log", options, {
    logger: objectWith(level, "error"),
    level: LEVEL,
    redact: REDACT,
    result: BOOLEAN,
    follow: FOLLOW,
  });
  const logger = options.logger ?? console;
  if (typeof Reflect.get(logger, level) !== "function")
    throw new TypeError(`log(): "level" is "${level}", but the console has no such method.`);

  const write = writerFor(logger);
  const censor = censorFor(options.redact);
  const followers = new Pending<Follower>();
  let isBusy = false;

  /** Getters, toJSON and the logger may be advised too, and logging those would never end. */
  function unlogged(point: Joinpoint, work: () => void): void {
    if (isBusy) return;
    isBusy = true;
    try {
      work();
    } catch (error) {
      warn(`log() could not log ${point}`, error);
    } finally {
      isBusy = false;
    }
  }

  function fieldsOf(point: Joinpoint, args: unknown[], start: number, outcome: Outcome): Fields {
    const joinPoint = point.toString();
    const ms = Math.round((performance.now() - start) * 1000) / 1000;
    if (outcome.failed) return { joinPoint, args, err: outcome.error, ms };
    if (options.result === false) return { joinPoint, args, ms };
    return { joinPoint, args, result: censor.result(point, outcome.value), ms };
  }

  function follow(point: Joinpoint): Follower {
    const args = censor.args(point);
    const start = performance.now();
    return followCall(point, options, (outcome) =>
      unlogged(point, () => {
        const message = `${nameOf(point)} ${outcome.failed ? "failed" : "returned"}`;
        write(outcome.failed ? "error" : level, message, fieldsOf(point, args, start, outcome));
      }),
    );
  }

  // After-advice leaves promises, their subclasses and thenables as the caller would have had them.
  return {
    order: options.order,
    before: function log(point) {
      unlogged(point, () => followers.put(point, follow(point)));
    },
    afterReturning: function log(point, result) {
      followers.take(point)?.returned(result);
    },
    afterThrowing: function log(point, error) {
      followers.take(point)?.threw(error);
    },
  };
}
