/** Makes changes to a class, and remembers how to undo them. */
import { WeftError } from "../../errors";
import { isForwarder } from "../../runtime/inherited";
import { displaced } from "../../overrides/declared";
import { nameOfKey } from "../../overrides/member";
import { rebind } from "../../runtime/registry";

/** Returns false if the class has been frozen since. */
type Undo = () => boolean | void;

function put(
  holder: object,
  key: string | symbol,
  descriptor: PropertyDescriptor | undefined,
): boolean {
  return descriptor
    ? Reflect.defineProperty(holder, key, descriptor)
    : Reflect.deleteProperty(holder, key);
}

/**
 * The property that the holder has of itself. A forwarder to an inherited method comes and goes
 * with advice.
 */
export function ownDescriptor(
  holder: object,
  key: string | symbol,
): PropertyDescriptor | undefined {
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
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
   * Defines a property, or without a descriptor deletes it. Returns false if the holder refuses.
   */
  define(
    holder: object,
    key: string | symbol,
    descriptor: PropertyDescriptor | undefined,
  ): boolean {
    const before = ownDescriptor(holder, key);
    const names = displaced.get(holder) ?? new Set<string>();
    if (!put(holder, key, descriptor)) return false;
    displaced.set(holder, new Set(names).add(nameOfKey(key)));
    this.note(() => {
      displaced.set(holder, names);
      return put(holder, key, before);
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
