/**
 * Globals and Node's own modules. They cannot be woven, so they are doubled where woven code calls
 * them.
 */
import { builtinModules, isBuiltin } from "node:module";
import { Writable } from "node:stream";
import { types } from "node:util";
import { match } from "../pointcut/match";
import type { Shadow, Signature } from "../pointcut/shadow";
import { isObject, ownValue } from "../runtime/intrinsics";
import { chainOf, type Member } from "../overrides/member";
import { mayOpen } from "../overrides/opened";
import { session } from "../runtime/session";

/** A built-in object, as calls of its functions name it. The global object has neither part. */
export type BuiltIn = Pick<Signature, "module" | "className">;

/** Reading any other getter of the global object could load a part of Node, or print a warning. */
const LAZY_GLOBALS = ["process", "Buffer", "performance", "crypto"];

export function nameOfBuiltIn({ module, className }: BuiltIn, name: string): string {
  return `${module ? `${module}#` : ""}${className ? `${className}.` : ""}${name}`;
}

/**
 * Only a module that has loaded can be the target, and loading some of the others prints a warning.
 */
function loadedBuiltinModules(): string[] {
  const loaded = (process as { moduleLoadList?: string[] }).moduleLoadList ?? [];
  return builtinModules.filter(
    (name) =>
      !/^(?:_|node:|sys$)|\/(?:posix|win32)$/.test(name) && loaded.includes(`NativeModule ${name}`),
  );
}

export function identifyBuiltIn(target: object): BuiltIn | undefined {
  if (target === globalThis) return {};
  const value = types.isModuleNamespaceObject(target)
    ? (target as { default?: unknown }).default
    : target;
  if (!isObject(value)) return undefined;
  const global = Object.getOwnPropertyNames(globalThis).find(
    (name) =>
      (LAZY_GLOBALS.includes(name) ? Reflect.get(globalThis, name) : ownValue(globalThis, name)) ===
      value,
  );
  if (global !== undefined) return { className: global };
  const stream =
    value instanceof Writable &&
    (["stdout", "stderr"] as const).find((name) => process[name] === value);
  if (stream) return { className: `process.${stream}` };
  const module = loadedBuiltinModules().find((name) => require(name) === value);
  return module === undefined ? undefined : { module: `node:${module}` };
}

/** The built-in object that a name's module and class lead to, if they lead to one. */
export function resolveBuiltIn({ module, className }: BuiltIn): object | undefined {
  if (module !== undefined && !isBuiltin(module)) return undefined;
  const root: unknown = module === undefined ? globalThis : require(module);
  const found = (className?.split(".") ?? []).reduce(
    (object, key) => (isObject(object) ? Reflect.get(object, key) : undefined),
    root,
  );
  return isObject(found) ? found : undefined;
}

export function keysOfBuiltIn(object: object): string[] {
  return [...new Set(chainOf(object).flatMap((link) => Object.getOwnPropertyNames(link)))].filter(
    (key) => key !== "constructor",
  );
}

/** Whether calls of the function are open, in any module. None need exist. */
export function opensCall({ module, className }: BuiltIn, name: string): boolean {
  const shadow: Shadow = {
    kind: "call",
    name,
    className,
    from: module,
    location: { module: "", file: "" },
    line: 0,
  };
  return session.opened.some((pointcut) =>
    mayOpen(pointcut, "call", (part) => match(part, shadow) !== false),
  );
}

/** The functions of a built-in whose calls are open. */
export function membersOfBuiltIn(builtIn: BuiltIn, target: object): Member[] {
  // Both `process.exit()` and an `exit` imported from "node:process" call the global's function.
  const spellings = /^(?:process|console)$/.test(builtIn.className ?? "")
    ? [builtIn, { module: `node:${builtIn.className}` }]
    : [builtIn];
  return keysOfBuiltIn(target)
    .filter(
      (name) =>
        spellings.some((spelling) => opensCall(spelling, name)) &&
        typeof Reflect.get(target, name) === "function",
    )
    .map((name) => ({
      name,
      role: "method",
      runsAt: ({ shadow }) =>
        shadow.kind === "call" &&
        [{ ...shadow, module: shadow.from }, ...(shadow.aliases ?? [])].some(
          (signature) =>
            signature.name === name &&
            spellings.some(
              ({ module, className }) =>
                signature.module === module && signature.className === className,
            ),
        ),
      accepts: () => true,
    }));
}
