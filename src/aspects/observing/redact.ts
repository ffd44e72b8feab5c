/** Copies values for a log, so that secrets are left out and later changes do not show. */
import { types } from "node:util";

export const REDACTED = "[Redacted]";
const MAX_DEPTH = 5;
/** Bounds the work on something like a request, from which the whole server can be reached. */
const MAX_OBJECTS = 200;

export function redacted(root: unknown, isSecret: (name: string) => boolean): unknown {
  if (typeof root !== "object" && typeof root !== "function") return root;
  const ancestors: object[] = [];
  let budget = MAX_OBJECTS;

  function properties(value: object): object {
    const copied: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      const item = isSecret(key) ? REDACTED : copy((value as Record<string, unknown>)[key]);
      // Assigning would take a key such as `__proto__` for the inherited one.
      if (key in copied)
        Object.defineProperty(copied, key, {
          value: item,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      else copied[key] = item;
    }
    return copied;
  }

  function contents(value: object): unknown {
    const isPlain = Object.getPrototypeOf(value) === Object.prototype;
    if (Array.isArray(value) || (!isPlain && types.isSet(value)))
      return Array.from(value as Iterable<unknown>, copy);
    // A class may hide its secrets in toJSON.
    const json = (value as { toJSON?(): unknown }).toJSON?.() ?? value;
    if (json !== value) return copy(json);
    if (isPlain) return properties(value);
    const entries = types.isMap(value) ? [...value] : Object.entries(value);
    if (value instanceof Error) entries.unshift(["name", value.name], ["message", value.message]);
    return Object.fromEntries(
      entries.map(([key, item]) => [String(key), isSecret(String(key)) ? REDACTED : copy(item)]),
    );
  }

  function copy(value: unknown): unknown {
    if (typeof value === "function") return "[Function]";
    if (typeof value !== "object" || value === null) return value;
    if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;
    if (ancestors.includes(value)) return "[Circular]";
    if (ancestors.length >= MAX_DEPTH || budget-- <= 0) return "[Object]";
    ancestors.push(value);
    try {
      return contents(value);
    } catch {
      return "[Unreadable]";
    } finally {
      ancestors.pop();
    }
  }

  return copy(root);
}
