/**
 * An arrow function in a static field keeps its own class as `this`, so a call through a subclass
 * looks like any other. While a double needs to know, the subclass gets a method that notes it.
 */
import { apply, getPrototypeOf, ownValue, type AnyFunction } from "../runtime/intrinsics";
import { isUnder, type Member } from "./member";

/** How many doubles need each such method. */
const users = new WeakMap<object, number>();
let calledOn: unknown;

export function isRelay(value: unknown): boolean {
  return typeof value === "function" && users.has(value);
}

function relayFor(subclass: object, name: string): AnyFunction {
  return function (this: unknown, ...args: unknown[]) {
    const outer = calledOn;
    // A parent's relay is called with the same receiver. One that is taken off its class has none.
    const receiver = (calledOn = this ?? subclass);
    try {
      const inherited = Reflect.get(getPrototypeOf(subclass) ?? {}, name) as AnyFunction;
      return apply(inherited, receiver, args);
    } finally {
      calledOn = outer;
    }
  };
}

function addRelay(subclass: object, name: string): () => void {
  const present = ownValue(subclass, name);
  const relay = isRelay(present) ? (present as AnyFunction) : relayFor(subclass, name);
  users.set(relay, (users.get(relay) ?? 0) + 1);
  Object.defineProperty(subclass, name, { value: relay, writable: true, configurable: true });
  return () => {
    const left = (users.get(relay) ?? 1) - 1;
    users.set(relay, left);
    if (left === 0 && ownValue(subclass, name) === relay) Reflect.deleteProperty(subclass, name);
  };
}

/** Whether `parent` has such an arrow function, or a wrapper around one, under that name. */
export function isStaticArrow(parent: object, name: string): boolean {
  const isField = Object.prototype.propertyIsEnumerable.call(parent, name);
  const value = typeof parent === "function" && isField ? ownValue(parent, name) : undefined;
  return typeof value === "function" && ownValue(value, "prototype") === undefined;
}

/** The parent's member, as `subclass` has it. A frozen subclass cannot be told from its parent. */
export function inheritedArrow(member: Member, subclass: object): Member[] {
  if (!Object.isExtensible(subclass)) return [];
  const accepts = (): boolean => isUnder(calledOn, subclass);
  return [{ ...member, accepts, prepare: () => addRelay(subclass, member.name) }];
}
