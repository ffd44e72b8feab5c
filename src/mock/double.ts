import { inspect } from "node:util";
import { findDescriptor, getPrototypeOf, isObject, type AnyFunction } from "../runtime/intrinsics";
import { nameOfKey, type Member } from "../overrides/member";
import { memberNotOpen } from "../overrides/not-open";
import { CallLog, verifiersOf } from "./call-log";
import { addDoubles, replacementFor } from "./stubs";
import { subjectOf, type Subject } from "./subject";
import type { Double, Stubs } from "./types";

function isWriteOnly({ target, name }: Member): boolean {
  return target !== undefined && findDescriptor(target, name)?.get === undefined;
}

/**
 * A stub answers calls or reads. Writes go through, unless the stub is a setter or there is nothing
 * else to answer.
 */
function replacementsFor(
  target: object,
  subject: Subject,
  stubs: object,
): Map<Member, AnyFunction> {
  const replacements = new Map<Member, AnyFunction>();
  for (const key of Reflect.ownKeys(stubs)) {
    const name = nameOfKey(key);
    const members = subject.named("double", name);
    const writes = members.filter(({ role }) => role === "set");
    const others = members.filter(({ role }) => role !== "set");
    const replace = (chosen: readonly Member[], stub: unknown): void => {
      if (chosen.length === 0) throw memberNotOpen("double", target, name, false);
      for (const member of chosen) replacements.set(member, replacementFor(stub));
    };
    const { get, set, value } = Object.getOwnPropertyDescriptor(stubs, key) ?? {};
    if (get) replace(others, get);
    if (set) replace(writes, set);
    if (!get && !set) replace(others.length > 0 ? others : writes.filter(isWriteOnly), value);
  }
  return replacements;
}

/**
 * Stubs the named members of a class, an instance, an object or a module, and spies on all those
 * that are open. It lasts until `clean()`.
 */
export function double<Target extends object>(
  target: Target,
  stubs?: NoInfer<Stubs<Target>>,
): Double<Target> {
  if (!isObject(target)) {
    throw new TypeError(
      "double() takes a class, an object or a module namespace, but got " +
        `${inspect(target)}.${typeof target === "string" ? " Use func() to double by name." : ""}`,
    );
  }
  if (
    stubs !== undefined &&
    (typeof stubs !== "object" || stubs === null || Array.isArray(stubs))
  ) {
    throw new TypeError(
      `double() takes an object of stubs second, such as { save: true }, but got ${inspect(stubs)}.`,
    );
  }
  if (stubs !== undefined && getPrototypeOf(getPrototypeOf(stubs) ?? Object.prototype) !== null) {
    throw new TypeError(
      "double() reads only the own properties of its stubs, but " +
        `${inspect(stubs, { depth: -1 })} inherits some. Pass a plain object, such as { save: ` +
        "() => fake.save() }.",
    );
  }
  const subject = subjectOf(target);
  const replacements = replacementsFor(target, subject, stubs ?? {});
  if (subject.members.length === 0) throw subject.closed();

  const logs = new Map<string, CallLog>();
  const logOf = (name: string): CallLog => {
    const log = logs.get(name) ?? new CallLog(`${subject.label}.${name}`);
    logs.set(name, log);
    return log;
  };
  const restore = addDoubles(
    subject.members.map((member) => ({
      member,
      replacement: replacements.get(member),
      observe: logOf(member.name).record,
    })),
  );
  return verifiersOf((given) => {
    const key = given.shift();
    if (typeof key !== "string" && typeof key !== "symbol")
      throw new TypeError(
        `The double of ${subject.label} needs a member's name first, but got ${inspect(key)}.`,
      );
    const [member] = subject.named("verify", nameOfKey(key));
    return logOf(member?.name ?? nameOfKey(key));
  }, restore) as Double<Target>;
}
