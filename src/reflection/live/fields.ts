/** Reads and writes the storage of a field. No advice runs, and no double sees it. */
import { inspect } from "node:util";
import { WeftError } from "../../errors";
import { storageOf } from "../../runtime/field-storage";
import { findDescriptor, isObject } from "../../runtime/intrinsics";
import { classOf } from "../../overrides/declared";
import { chainOf } from "../../overrides/member";
import { describeTarget, memberNotOpen, privateNamesOn } from "../../overrides/not-open";
import { privateFieldOf } from "../../runtime/sites/field";

type Storage = (...written: unknown[]) => unknown;

function publicStorage(object: object, name: string): Storage {
  return (
    storageOf(findDescriptor(object, name)) ??
    ((...written) => {
      const fields = object as Record<string, unknown>;
      return written.length === 0 ? fields[name] : (fields[name] = written[0]);
    })
  );
}

/** The links up to the nearest that declares the name but is not open, which hides its parents'. */
function linksToSearch(object: object, name: string): object[] {
  const links = chainOf(object);
  const closed = links.findIndex((link) => {
    const type = classOf(link);
    return type && !privateFieldOf(type, name) && privateNamesOn(link).includes(name);
  });
  return closed < 0 ? links : links.slice(0, closed);
}

/** Where a class and its parent both have a field of the name, the class's own is meant. */
function privateStorage(action: string, object: object, name: string): Storage | undefined {
  const candidates = linksToSearch(object, name).flatMap((link) => {
    const type = classOf(link);
    const access = type && privateFieldOf(type, name);
    // A static field is on the class that declares it, and not on its subclasses.
    return access
      ? [(...written: unknown[]) => access.apply(link === type ? type : object, written)]
      : [];
  });
  const found = candidates.find((storage) => {
    try {
      storage();
      return true;
    } catch {
      // The language has no other way to ask from outside whether an object has a private field.
      return false;
    }
  });
  if (found || candidates.length === 0) return found;
  throw new WeftError(
    `Cannot ${action} ${describeTarget(object)}.${name}: this object does not have the field. ` +
      "Pass the class for a static field, and otherwise the instance itself, not a proxy of it.",
  );
}

function storageFor(action: string, object: object, name: string): Storage {
  if (!isObject(object) || typeof name !== "string")
    throw new TypeError(
      `To ${action} a field, pass an object and a name such as "#handle", ` +
        `not ${inspect(object, { depth: 0 })} and ${inspect(name)}.`,
    );
  if (name in object) return publicStorage(object, name);
  const storage = privateStorage(action, object, name[0] === "#" ? name : `#${name}`);
  if (!storage) throw memberNotOpen(action, object, name, false);
  return storage;
}

/**
 * Reads a field of an object, or a static one of a class. A private field must be opened by an
 * `access` pointcut.
 */
export function getField<Value = unknown>(object: object, name: string): Value {
  return storageFor("read", object, name)() as Value;
}

/** Writes what `getField` reads. */
export function setField(object: object, name: string, value: unknown): void {
  storageFor("write", object, name)(value);
}
