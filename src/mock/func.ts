import { inspect } from "node:util";
import { match } from "../pointcut/match";
import { any, holds, type Residue } from "../pointcut/residue";
import type { Pointcut } from "../pointcut/tree";
import { descends } from "../runtime/ancestry";
import { joinPointOfMethod } from "../runtime/inherited";
import type { JoinPoint } from "../runtime/join-point";
import type { Member } from "../overrides/member";
import { CallLog, verifiersOf } from "./call-log";
import { checkOpen, pointcutsNamed } from "./function-name";
import { addDoubles, replacementFor } from "./stubs";
import type { FunctionDouble, Stub } from "./types";

function memberFor(name: string, pointcuts: readonly Pointcut[]): Member {
  const residueAt = (point: JoinPoint): Residue =>
    point.settle(any(pointcuts.map((pointcut) => match(pointcut, point.shadow))));
  const appliesAt = (point: JoinPoint, receiver: unknown): boolean =>
    holds(
      residueAt(point),
      (question) =>
        question.type === "subtype" && descends(question.of, receiver, question.pattern),
    );
  return {
    name,
    role: "method",
    runsAt: (point) => residueAt(point) !== false,
    accepts(receiver, point, body) {
      // A call that goes on to a join point of the same name is left to that one, which is inside
      // the advice on both.
      const next =
        point.shadow.kind === "call" || point.shadow.inherited
          ? joinPointOfMethod(body)
          : undefined;
      return appliesAt(point, receiver) && !(next && appliesAt(next, receiver));
    },
  };
}

/**
 * Doubles a function by its name in pointcuts, such as `lib/money#format`, `Date.now` or
 * `node:fs#readFileSync`. Without a stub it only spies. It lasts until `clean()`.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a name has no type unless the caller gives one
export function func<Fn extends (...args: any[]) => any = (...args: any[]) => any>(
  name: string,
  ...stub: [stub?: NoInfer<Stub<Fn>>]
): FunctionDouble<Fn> {
  if (typeof name !== "string")
    throw new TypeError(
      `func() takes a function's name, such as "lib/money#format", but got ${inspect(name)}.`,
    );
  const pointcuts = pointcutsNamed(name);
  checkOpen(name, pointcuts);
  const log = new CallLog(name);
  const restore = addDoubles([
    {
      member: memberFor(name, pointcuts),
      replacement: stub.length > 0 ? replacementFor(stub[0]) : undefined,
      observe: log.record,
    },
  ]);
  return verifiersOf(() => log, restore) as FunctionDouble<Fn>;
}
