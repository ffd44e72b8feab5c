/** Copies of values that are bounded in size, hide secrets, and leave the value as it was. */
import { types } from "node:util";
import { isObject } from "../runtime/intrinsics";
import * as inert from "./inert";
import { CLASS_KEY, MORE_KEY, type ErrorPreview, type Preview } from "./records";
import { REDACTED, type Secrets } from "./secrets";

const MAX_TEXT = 200;
const MAX_MESSAGE = 500;
const MAX_ITEMS = 20;
/** In one preview, at all levels together. */
const MAX_VALUES = 100;
const LARGEST_BIGINT = 10n ** BigInt(MAX_TEXT);

/** The whole server can be reached from these, and little of that says anything about the call. */
const KEYS_OF_INTEREST = new Map<string, readonly string[]>([
  ["IncomingMessage", ["method", "url", "params", "body"]],
  ["ServerResponse", ["statusCode"]],
  ["Socket", []],
  ["TLSSocket", []],
  ["Server", []],
]);

type Properties = Record<string, Preview>;

function clipped(text: string, most = MAX_TEXT): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

/** An object that is told in a few words, or whose contents cannot be read without a trace. */
function summaryOf(object: object): string | undefined {
  if (types.isProxy(object)) return "[Proxy]";
  if (typeof object === "function")
    return `[Function ${clipped(inert.nameOfFunction(object)) || "anonymous"}]`;
  if (Array.isArray(object)) return undefined;
  if (types.isDate(object))
    return `[Date ${new Date(inert.timeOfDate(object)).toJSON() ?? "invalid"}]`;
  if (types.isRegExp(object)) return `[RegExp ${clipped(inert.sourceOfRegExp(object))}]`;
  if (types.isTypedArray(object))
    return `[${inert.classNameOf(object)}(${inert.lengthOfTypedArray(object)})]`;
  const isOpaque = types.isPromise(object) || types.isBoxedPrimitive(object);
  return isOpaque ? `[${inert.classNameOf(object)}]` : undefined;
}

/** Makes one preview. */
export class Previewer {
  private budget = MAX_VALUES;
  private readonly ancestors: object[] = [];

  constructor(
    private readonly secrets: Secrets,
    private readonly depth: number,
  ) {}

  value(value: unknown): Preview {
    this.budget--;
    if (value === null || typeof value === "boolean") return value;
    if (typeof value === "string") return this.text(value, MAX_TEXT);
    if (typeof value === "number") return Number.isFinite(value) ? value : `[${value}]`;
    if (typeof value === "bigint")
      return value < LARGEST_BIGINT && value > -LARGEST_BIGINT ? `[${value}n]` : "[BigInt]";
    if (value === inert.GETTER) return "[Getter]";
    return isObject(value) ? this.object(value) : `[${clipped(String(value))}]`;
  }

  /** `isSecret` tells the positions whose values are not to be shown. */
  list(length: number, at: (i: number) => unknown, isSecret?: (i: number) => boolean): Preview[] {
    const items: Preview[] = [];
    let previous: unknown;
    for (let i = 0; i < length && this.hasRoomAfter(i); i++) {
      const item = at(i);
      const isHidden =
        isSecret?.(i) || (typeof item === "string" && this.secrets.isLabel(previous));
      items.push(isHidden ? REDACTED : this.value(item));
      previous = item;
    }
    if (items.length < length) items.push(`[${length - items.length} more]`);
    return items;
  }

  /** Anything can be thrown, and all of it gets a `message`. */
  error(thrown: unknown): ErrorPreview {
    if (!isObject(thrown) || types.isProxy(thrown)) return { message: String(this.value(thrown)) };
    const properties = this.object(thrown);
    const details = isObject(properties) && !Array.isArray(properties) ? properties : {};
    delete details[CLASS_KEY];
    const name = inert.readOfError(thrown, "name");
    const message = inert.readOfError(thrown, "message");
    const className = clipped(inert.classNameOf(thrown));
    return {
      ...details,
      // A subclass seldom sets a name of its own.
      name: typeof name === "string" && name !== "Error" ? clipped(name) : className,
      message: typeof message === "string" ? this.text(message, MAX_MESSAGE) : "",
    };
  }

  private text(text: string, most: number): string {
    return this.secrets.removeFrom(clipped(text, most));
  }

  /** What is at the top is shown even when one large value has used up the budget. */
  private hasRoomAfter(shown: number): boolean {
    return shown < MAX_ITEMS && (this.budget > 0 || this.ancestors.length === 0);
  }

  private object(object: object): Preview {
    const { ancestors } = this;
    if (ancestors.includes(object)) return "[Circular]";
    const level = ancestors.push(object);
    try {
      const summary = summaryOf(object);
      if (summary !== undefined) return summary;
      const className = clipped(inert.classNameOf(object));
      if (level <= this.depth && this.budget > 0) return this.contents(object, className);
      return Array.isArray(object) ? `[Array(${object.length})]` : `[${className}]`;
    } catch {
      // Such as a module whose exports are not yet initialised.
      return "[Unreadable]";
    } finally {
      ancestors.pop();
    }
  }

  private contents(object: object, className: string): Preview {
    if (Array.isArray(object)) return this.list(object.length, (i) => inert.readOwn(object, i));
    if (types.isMap(object)) return { [CLASS_KEY]: className, entries: this.entries(object) };
    if (types.isSet(object)) {
      const values = inert.valuesOfSet(object, MAX_ITEMS);
      const shown = this.list(inert.sizeOfSet(object), (i) => values[i]);
      return { [CLASS_KEY]: className, values: shown };
    }
    return this.properties(object, className);
  }

  private entries(map: object): Preview[] {
    const shown: Preview[] = [];
    for (const [key, value] of inert.entriesOfMap(map, MAX_ITEMS)) {
      if (!this.hasRoomAfter(shown.length)) break;
      shown.push([this.value(key), this.secrets.isLabel(key) ? REDACTED : this.value(value)]);
    }
    const more = inert.sizeOfMap(map) - shown.length;
    return more > 0 ? [...shown, `[${more} more]`] : shown;
  }

  private properties(object: object, className: string): Properties {
    // With no prototype, `__proto__` is a key like any other.
    const copy = Object.create(null) as Properties;
    if (className !== "Object") copy[CLASS_KEY] = className;
    if (types.isNativeError(object)) copy.message = this.value(inert.read(object, "message"));

    const chosen = Object.hasOwn(object, "_events") ? KEYS_OF_INTEREST.get(className) : undefined;
    const keys = chosen?.filter((key) => inert.read(object, key)) ?? Object.keys(object);
    let shown = 0;
    for (const key of keys) {
      if (!this.hasRoomAfter(shown)) break;
      const name = clipped(key);
      copy[name] = this.secrets.isName(name) ? REDACTED : this.value(inert.read(object, key));
      shown++;
    }
    if (shown < keys.length) copy[MORE_KEY] = keys.length - shown;
    return copy;
  }
}
