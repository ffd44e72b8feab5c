/**
 * Reaches an inherited method that is not woven, through a forwarder on a subclass that is open.
 */
import { match } from "../pointcut/match";
import { holds } from "../pointcut/residue";
import type { Shadow } from "../pointcut/shadow";
import { descends, nameOf } from "../runtime/ancestry";
import { isForwarder, type InheritedMethod } from "../runtime/inherited";
import { ownValue, type AnyClass } from "../runtime/intrinsics";
import { session } from "../runtime/session";
import { siteOfClass } from "../runtime/sites/class";
import { inheritedMethodsOf, isWatched, watchClass } from "../runtime/watched-classes";
import { classOf } from "./declared";

function shadowOf(type: AnyClass): Shadow {
  const name = nameOf(type);
  return (
    siteOfClass(type)?.shadow ?? {
      kind: "staticinitialization",
      name,
      className: name,
      location: { module: "", file: "" },
      line: 0,
      types: [{ name, parent: "" }],
    }
  );
}

/**
 * A forwarder needs no weaving, so a pointcut that would open the method if the class declared it
 * is enough.
 */
function isOpen(type: AnyClass, name: string, isStatic: boolean): boolean {
  const declared: Shadow = {
    ...shadowOf(type),
    kind: "execution",
    name,
    isStatic,
    annotations: undefined,
  };
  return [declared, { ...declared, inherited: "known" as const }].some((shadow) =>
    session.opened.some((pointcut) =>
      holds(
        match(pointcut, shadow),
        (question) => question.type !== "subtype" || descends(question.of, type, question.pattern),
      ),
    ),
  );
}

/**
 * `links` are those that inherit the method, nearest first. The furthest that will do is taken, so
 * that the advice on all of them runs around the override, and so that overrides on a class and on
 * its subclass meet at one join point.
 */
export function forwarderFor(name: string, links: readonly object[]): InheritedMethod | undefined {
  const ofClasses = links.flatMap((link) => {
    const type = classOf(link);
    return type ? [{ link, type }] : [];
  });
  const found = ofClasses.findLast(({ link, type }, i) => {
    const canTakeOne = Object.isExtensible(link) || isForwarder(ownValue(link, name));
    return (i === 0 || siteOfClass(type)) && canTakeOne && isOpen(type, name, link === type);
  });
  if (!found) return undefined;
  const { link, type } = found;
  if (!isWatched(type)) watchClass(type, shadowOf(type));
  return inheritedMethodsOf(type).find(
    ({ shadow }) => shadow.name === name && shadow.isStatic === (link === type),
  );
}
