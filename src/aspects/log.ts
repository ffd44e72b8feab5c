import { Console } from "node:console";
import type { Advice, Joinpoint } from "../index";
import { BOOLEAN, checkOptions, objectWith, type Ordered, type Rule } from "./options";
import { argumentsOf, nameOf } from "./points";
import { REDACTED, redacted } from "./redact";
import { isThenable, warn } from "./results";

type Write = (fields: object, message: string) => unknown;

export interface LogOptions<Level extends string = "info"> extends Ordered {
  /** Called as pino is, with the fields and then the message. A console, the default, gets the message first. */
  logger?: Record<NoInfer<Level> | "error", Write>;
  /** The logger's method for calls that succeed. The default is `info`. Failures go to `error`. */
  level?: Level;
  /** Names of parameters and of properties at any depth, in any case, and positions of arguments from 0. */
  redact?: readonly (string | number)[];
  /** False leaves results out. */
  result?: boolean;
}

const LEVEL: Rule = ["the name of a method of the logger", (value) => typeof value === "string"];
const REDACT: Rule = [
  "an array of names, without dots or stars, and positions",
  (value) => Array.isArray(value) && value.every((item) => (typeof item === "string" ? /^[^.*]+$/.test(item) : Number.isInteger(item) && item >= 0)),
];

/** Writes one entry when a call ends, with its arguments, its result or error, and its duration. */
export function log<Level extends string = "info">(options: LogOptions<Level> = {}): Advice<Joinpoint> {
  const level = typeof options?.level === "string" ? options.level : "info";
  checkOptions("log", options, { logger: objectWith(level, "error"), level: LEVEL, redact: REDACT, result: BOOLEAN });
  const logger = (options.logger ?? console) as Record<string, (...entry: unknown[]) => unknown>;
  if (typeof logger[level] !== "function") throw new TypeError(`log(): "level" is "${level}", but the console has no such method.`);

  const secrets = new Set(options.redact?.map((item) => (typeof item === "string" ? item.toLowerCase() : item)));
  const isSecret = (name = ""): boolean => secrets.has(name.toLowerCase());
  const isSecretField = (point: Joinpoint): boolean => (point.kind === "get" || point.kind === "set") && isSecret(point.getStaticPart().name.replace(/^#/, ""));
  const started = new WeakMap<Joinpoint, { args: unknown[]; at: number }>();
  let isBusy = false;

  /** Getters, toJSON and the logger may be advised themselves, and logging those calls would never end. */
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
      (secrets.has(i) || isSecret(parameters[Math.min(i, parameters.length - 1)]) || isSecretField(point) ? REDACTED : redacted(value, isSecret)));
  }

  function safeResult(point: Joinpoint, result: unknown): object {
    if (options.result === false) return {};
    return { result: isSecretField(point) ? REDACTED : isThenable(result) ? "[Thenable]" : redacted(result, isSecret) };
  }

  function write(point: Joinpoint, method: string, verb: string, outcome: object): void {
    const { args, at } = started.get(point)!;
    const fields = { joinPoint: point.toString(), args, ...outcome, ms: Math.round((performance.now() - at) * 1000) / 1000 };
    const message = `${nameOf(point)} ${verb}`;
    if (logger instanceof Console) logger[method]!(message, fields);
    else logger[method]!(fields, message);
  }

  // After-advice leaves promises, their subclasses and thenables as the caller would have had them.
  return {
    order: options.order,
    before: function log(point) {
      unlogged(point, () => started.set(point, { args: safeArguments(point), at: performance.now() }));
    },
    afterReturning: function log(point, result) {
      if (started.has(point)) unlogged(point, () => write(point, level, "returned", safeResult(point, result)));
    },
    afterThrowing: function log(point, err) {
      if (started.has(point)) unlogged(point, () => write(point, "error", "failed", { err }));
    },
  };
}
