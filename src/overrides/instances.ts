/** Keeps a weak record of the objects whose construction is listed under `open`. */
import { match } from "../pointcut/match";
import type { Pointcut } from "../pointcut/tree";
import { isObject } from "../runtime/intrinsics";
import type { Call } from "../runtime/invocation";
import type { JoinPoint } from "../runtime/join-point";
import { addBindings, type InternalBinding } from "../runtime/registry";

const references = new Map<number, WeakRef<object>>();
const ids = new WeakMap<object, number>();
const collected = new FinalizationRegistry<number>((id) => void references.delete(id));
const Reference = WeakRef;
let lastId = 0;
let tracked: readonly Pointcut[] = [];
let withdraw: (() => void) | undefined;

function record(call: Call): unknown {
  const result = call.proceed();
  const object = isObject(result) ? result : call.getThis();
  if (isObject(object) && !ids.has(object)) {
    ids.set(object, ++lastId);
    references.set(lastId, new Reference(object));
    collected.register(object, lastId);
  }
  return result;
}

/** Whether the objects that are made at this join point are recorded. */
export function isTracked(joinPoint: JoinPoint): boolean {
  const { shadow } = joinPoint;
  const constructs =
    shadow.kind === "initialization" ||
    (shadow.kind === "execution" &&
      (shadow.name === "constructor" ||
        (shadow.aliases ?? []).some(({ name }) => name === "constructor")));
  return (
    constructs && tracked.some((pointcut) => joinPoint.settle(match(pointcut, shadow)) !== false)
  );
}

/** From now on, records what is constructed at the join points of these pointcuts. */
export function trackInstances(pointcuts: readonly Pointcut[]): void {
  tracked = pointcuts;
  withdraw?.();
  // Inside advice, which may return another object, and outside doubles, which may make one
  // themselves.
  const binding: InternalBinding = {
    kind: "around",
    label: "instance tracking",
    order: Number.MAX_SAFE_INTEGER,
    isInternal: true,
    select: isTracked,
    advice: record,
  };
  withdraw = pointcuts.length > 0 ? addBindings([binding]) : undefined;
}

/** In the order in which they were first seen. */
export function trackedInstances(): object[] {
  return Array.from(references.values(), (reference) => reference.deref()).filter(
    (object) => object !== undefined,
  );
}

export function instanceWithId(id: number): object | undefined {
  return references.get(id)?.deref();
}

export function idOfInstance(object: object): number | undefined {
  return ids.get(object);
}
