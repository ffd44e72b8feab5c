/** Finds where the construction of a class can be seen: in a constructor, or else at each `new`. */
import { match } from "../pointcut/match";
import { holds } from "../pointcut/residue";
import type { Pointcut } from "../pointcut/tree";
import { constructs, nameOf } from "../runtime/ancestry";
import { ownValue, sourceOf, type AnyClass } from "../runtime/intrinsics";
import { session } from "../runtime/session";
import { siteOfClass } from "../runtime/sites/class";
import { FunctionSite, siteOfFunction } from "../runtime/sites/function";
import { chainOf, isSameSite, isUnder, type Member } from "./member";
import { mayOpen } from "./opened";

/** The site of the class's own constructor, if that is open. */
export function constructorSiteOf(type: object): FunctionSite | undefined {
  const site =
    siteOfClass(type)
      ?.members()
      .find(({ shadow }) => shadow.name === "constructor" && !shadow.isStatic) ??
    siteOfFunction(type);
  return site instanceof FunctionSite ? site : undefined;
}

export function declaresConstructor(type: object): boolean {
  const text = sourceOf(type);
  return !/^class\b/.test(text) || /(?<![.\w$])constructor\s*\(/.test(text);
}

export function opensNew(pointcuts: readonly Pointcut[], type: AnyClass): boolean {
  const shadow = {
    kind: "initialization",
    name: nameOf(type),
    location: { module: "", file: "" },
    line: 0,
  } as const;
  return pointcuts.some((pointcut) =>
    mayOpen(pointcut, "initialization", (part) =>
      holds(
        match(part, shadow),
        (question) => question.type === "constructs" && constructs(type, question.pattern),
      ),
    ),
  );
}

/** No member, or one. A class without a constructor has that of its parent. */
export function constructorOf(type: AnyClass): Member[] {
  const target = ownValue(type, "prototype") as object;
  const declaring = chainOf(type).find(declaresConstructor);
  const member = {
    name: "constructor",
    role: "constructor",
    target,
    accepts: (receiver: unknown) => isUnder(receiver, target),
  } as const;
  const site = declaring && constructorSiteOf(declaring);
  if (site) return [{ ...member, runsAt: (point) => isSameSite(point.site, site) }];
  return opensNew(session.opened, type)
    ? [
        {
          ...member,
          runsAt: ({ subject }) => subject !== undefined && isUnder(subject.prototype, target),
        },
      ]
    : [];
}
