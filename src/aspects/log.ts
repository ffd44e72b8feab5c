import { Console } from "node:console";
import type { Advice, Joinpoint } from "../index";
import { BOOLEAN, checkOptions, objectWith, type Ordered, type Rule } from "./options";
import { Pending } from "./pending";
import { argumentsOf, nameOf } from "./points";
import { REDACTED, redacted } from "./redact";
import { isThenable, warn } from "./results";

type Write = (fields: object, message: string) => unknown;

interface Start {
  readonly args: unknown[];
  readonly at: number;
}

export interface LogOptions<Level extends string = "info"> extends Ordered {
  /**
   * Called as pino is, with the fields and then the message. A console, the default, gets the
   * message first.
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
  });
  const logger = (options.logger ?? console) as Record<string, (...entry: unknown[]) => unknown>;
  if (typeof logger[level] !== "function")
    throw new TypeError(`log(): "level" is "${level}", but the console has no such method.`);

  const secrets = new Set(
    options.redact?.map((item) => (typeof item === "string" ? item.toLowerCase() : item)),
  );
  const isSecret = (name = ""): boolean => secrets.size > 0 && secrets.has(name.toLowerCase());
  /**
   * An object pattern's properties are found by their keys, but an array pattern has only
   * positions.
   */
  const isSecretParameter = (name = ""): boolean =>
    name[0] === "[" ? name.split(/[^\p{ID_Continue}$]+/u).some(isSecret) : isSecret(name);
  const isSecretField = (point: Joinpoint): boolean =>
    (point.kind === "get" || point.kind === "set") &&
    isSecret(point.getStaticPart().name.replace(/^#/, ""));
  const started = new Pending<Start>();
  const isConsole = logger instanceof Console;
  let isBusy = false;

  /**
   * Getters, toJSON and the logger may be advised themselves, and logging those calls would never
   * end.
   */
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

  function safeArguments(point: Joinpoint): unknown[] {
    const { parameters } = point.getStaticPart();
    // Further arguments go by the last parameter's name, since it may be a rest parameter.
    return argumentsOf(point).map((value, i) =>
      secrets.has(i) ||
      isSecretParameter(parameters[Math.min(i, parameters.length - 1)]) ||
      isSecretField(point)
        ? REDACTED
        : redacted(value, isSecret),
    );
  }

  function safeResult(point: Joinpoint, result: unknown): unknown {
    return isSecretField(point)
      ? REDACTED
      : isThenable(result)
        ? "[Thenable]"
        : redacted(result, isSecret);
  }

  function write(
    point: Joinpoint,
    { args, at }: Start,
    hasFailed: boolean,
    outcome: unknown,
  ): void {
    const joinPoint = point.toString();
    const ms = Math.round((performance.now() - at) * 1000) / 1000;
    const fields = hasFailed
      ? { joinPoint, args, err: outcome, ms }
      : options.result === false
        ? { joinPoint, args, ms }
        : { joinPoint, args, result: safeResult(point, outcome), ms };
    const method = hasFailed ? "error" : level;
    const message = `${nameOf(point)} ${hasFailed ? "failed" : "returned"}`;
    if (isConsole) logger[method]!(message, fields);
    else logger[method]!(fields, message);
  }

  function finish(point: Joinpoint, hasFailed: boolean, outcome: unknown): void {
    const start = started.take(point);
    if (start) unlogged(point, () => write(point, start, hasFailed, outcome));
  }

  // After-advice leaves promises, their subclasses and thenables as the caller would have had them.
  return {
    order: options.order,
    before: function log(point) {
      unlogged(point, () =>
        started.put(point, { args: safeArguments(point), at: performance.now() }),
      );
    },
    afterReturning: function log(point, result) {
      finish(point, false, result);
    },
    afterThrowing: function log(point, err) {
      finish(point, true, err);
    },
  };
}
