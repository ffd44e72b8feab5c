/** How pointcuts name what a module imports. */
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { Signature } from "../pointcut/shadow";
import { withoutExtension } from "./source-file";

/** The import or global that an expression comes from. */
export interface Reference {
  /** The import specifier as written. Globals have none. */
  readonly specifier?: string;
  /** The properties that lead from the module or the global object to the value. */
  readonly path: readonly string[];
  /** The variable that the whole module, or its default export, was bound to. */
  readonly local?: string;
}

export function loadsModule({ specifier, path }: Reference): boolean {
  return specifier === undefined && /^(?:require|process\.getBuiltinModule)$/.test(path.join("."));
}

/**
 * The names by which pointcuts know the module that `specifier` leads to from the module
 * `importer`.
 */
export function moduleNamesOf(specifier: string, importer: string): string[] {
  if (isBuiltin(specifier))
    return [specifier.startsWith("node:") ? specifier : `node:${specifier}`];
  const path = specifier.replace(/(?<=.)[?#].*/, "");
  const isRelative = /^\.\.?(?:\/|$)/.test(path);
  const resolved = isRelative ? posix.join(posix.dirname(importer), path).replace(/\/$/, "") : path;
  const name = withoutExtension(resolved);
  return name === "." ? ["index"] : [name, `${name}/index`];
}

/** `a.b.c` is the method `c` of `a.b`, and of `b`. */
function spellings(path: readonly string[], module?: string): Signature[] {
  const name = path.at(-1) ?? "default";
  const full = { module, className: path.slice(0, -1).join(".") || undefined, name };
  return path.length > 2 ? [full, { module, className: path.at(-2), name }] : [full];
}

function exactSpellings(path: readonly string[], module?: string): Signature[] {
  return spellings(path, module).map((signature) => ({ ...signature, exact: true }));
}

/** Every way that a pointcut may spell the callee, the usual one first. */
export function signaturesOf({ specifier, path, local }: Reference, importer: string): Signature[] {
  if (specifier === undefined) return spellings(path);
  const parts = path[0] === "default" ? path.slice(1) : path;
  return moduleNamesOf(specifier, importer).flatMap((module) => {
    const signatures = spellings(parts, module);
    if (local !== undefined) signatures.push(...exactSpellings([local, ...parts], module));
    if (parts[0] === "promises" && parts.length > 1 && module.startsWith("node:"))
      signatures.push(...spellings(parts.slice(1), `${module}/promises`));
    // These two modules are also globals.
    if (module === "node:process" || module === "node:console")
      signatures.push(...exactSpellings([module.slice("node:".length), ...parts]));
    return signatures;
  });
}
