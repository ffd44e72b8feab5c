/** Decides which of a call's arguments and results a log may show. */
import type { Joinpoint } from "../../index";
import { isThenable } from "../../runtime/promises";
import { argumentsOf } from "../points";
import { REDACTED, redacted } from "./redact";

export interface Censor {
  args(point: Joinpoint): unknown[];
  result(point: Joinpoint, result: unknown): unknown;
}

/** `redact` has names, in any case, and positions of arguments. */
export function censorFor(redact: readonly (string | number)[] = []): Censor {
  const secrets = new Set(
    redact.map((item) => (typeof item === "string" ? item.toLowerCase() : item)),
  );
  const isSecret = (name: string): boolean => secrets.size > 0 && secrets.has(name.toLowerCase());

  /** An object pattern's properties are found by their keys, but an array pattern has none. */
  function isSecretParameter(name = ""): boolean {
    return name[0] === "[" ? name.split(/[^\p{ID_Continue}$]+/u).some(isSecret) : isSecret(name);
  }

  function isSecretField(point: Joinpoint): boolean {
    const isField = point.kind === "get" || point.kind === "set";
    return isField && isSecret(point.getStaticPart().name.replace(/^#/, ""));
  }

  function isSecretArgument(point: Joinpoint, position: number): boolean {
    const { parameters } = point.getStaticPart();
    // Further arguments go by the last parameter's name, since it may be a rest parameter.
    const parameter = parameters[Math.min(position, parameters.length - 1)];
    return secrets.has(position) || isSecretParameter(parameter) || isSecretField(point);
  }

  return {
    args: (point) =>
      argumentsOf(point).map((value, position) =>
        isSecretArgument(point, position) ? REDACTED : redacted(value, isSecret),
      ),
    result(point, result) {
      if (isSecretField(point)) return REDACTED;
      return isThenable(result) ? "[Thenable]" : redacted(result, isSecret);
    },
  };
}
