/** What the synchronous and the asynchronous hooks have in common. */
import { fileURLToPath } from "node:url";
import { needsCompiler } from "../source/source-file";
import { isDeno } from "./node-version";
import { JSON_AS_MODULE } from "./resolution";

export interface LoadContext {
  readonly format?: string | null;
}

export interface LoadResult {
  readonly format?: string | null;
  readonly shortCircuit?: boolean;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

const decoder = new TextDecoder();

export function textOf(source: NonNullable<LoadResult["source"]>): string {
  return typeof source === "string" ? source : decoder.decode(source);
}

/**
 * The file behind a module's URL. import-in-the-middle's wrappers have the URL of the file, but not
 * its text.
 */
export function pathOf(url: string): string | undefined {
  return url.startsWith("file:") && !/[?&]iitm=/.test(url) ? fileURLToPath(url) : undefined;
}

export function isScript(format: LoadResult["format"]): boolean {
  return format === undefined || format === null || /^(?:module|commonjs|typescript)/.test(format);
}

export function plainFormat(format: LoadResult["format"]): "module" | "commonjs" | undefined {
  if (format?.startsWith("module")) return "module";
  return format?.startsWith("commonjs") ? "commonjs" : undefined;
}

/**
 * Node resolves TypeScript to no plain format, so a loader that means to compile it has. Ask before
 * `next` changes the context.
 */
export function isClaimed({ format }: LoadContext): boolean {
  return format === "module" || format === "commonjs";
}

/**
 * Given a format, Node only reads a TypeScript file. Left to find one, it would refuse the file or
 * its enums. Deno needs no format, and would take one for the truth.
 */
export function contextFor<Context extends LoadContext>(
  path: string | undefined,
  context: Context,
): Context {
  return !isDeno && path !== undefined && needsCompiler(path) && !plainFormat(context.format)
    ? { ...context, format: "module" }
    : context;
}

export const facades = (): typeof import("./facades") =>
  require("./facades") as typeof import("./facades");

/** What to load for JSON that is wanted as a module. */
export function jsonModuleAt(url: string, { format }: LoadContext): LoadResult | undefined {
  if (format !== JSON_AS_MODULE) return undefined;
  return { format: "module", source: facades().jsonFacade(fileURLToPath(url)), shortCircuit: true };
}
