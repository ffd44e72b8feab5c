/** Makes changes to a class, and remembers how to undo them. */
import { WeftError } from "../../errors";
import { isForwarder } from "../../runtime/inherited";
import { displaced } from "../../overrides/declared";
import { nameOfKey } from "../../overrides/member";
import { rebind } from "../../runtime/registry";

/** Returns false if the class has been frozen since. */
type Undo = () => boolean | void;

function put(
  target: object,
  key: string | symbol,
  descriptor: PropertyDescriptor | undefined,
): boolean {
  return descriptor
    ? Reflect.defineProperty(target, key, descriptor)
    : Reflect.deleteProperty(target, key);
}

/**
 * The property that the target has of itself. A forwarder to an inherited method comes and goes
 * with advice.
 */
export function ownDescriptor(
  target: object,
  key: string | symbol,
): PropertyDescriptor | undefined {
  const descriptor = Object.getOwnPropertyDescriptor(target, key);
  return isForwarder(descriptor?.value) ? undefined : descriptor;
}

export class Journal {
  private readonly undos: Undo[] = [];

  constructor(private readonly className: string) {}

  /**
   * Notes a change that has been made. Advice is chosen again, since the class's methods or
   * ancestors may be different.
   */
  note(undo: Undo): void {
    this.undos.push(undo);
    rebind();
  }

  /**
   * Defines a property, or without a descriptor deletes it. Returns false if the target refuses.
   */
  define(
    target: object,
    key: string | symbol,
    descriptor: PropertyDescriptor | undefined,
  ): boolean {
    const before = ownDescriptor(target, key);
    const names = displaced.get(target) ?? new Set<string>();
    if (!put(target, key, descriptor)) return false;
    displaced.set(target, new Set(names).add(nameOfKey(key)));
    this.note(() => {
      displaced.set(target, names);
      return put(target, key, before);
    });
    return true;
  }

  undoAll(): void {
    const outcomes = this.undos
      .splice(0)
      .reverse()
      .map((undo) => undo());
    rebind();
    if (outcomes.includes(false))
      throw new WeftError(
        `Cannot restore all of ${this.className}: it was frozen after it was changed.`,
      );
  }
}
