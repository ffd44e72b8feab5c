/** What the plugin has to ask of the bundler that runs it. */
import { WeftError } from "../errors";

export interface Options {
  /** The path of aop.config.json, from the bundler's root. By default the nearest one is used. */
  readonly config?: string;
}

/** The bundler, while it works on one module. */
export interface Host {
  warn(message: string): void;
  watchFile(path: string): void;
  watchFolder(path: string): void;
  /** The file that the bundler would take in for an import, if any. */
  resolve(specifier: string, importer: string): Promise<string | undefined>;
  /** Whether the program may start with this module. */
  readonly isEntry: boolean;
  /** Whether something else compiles its TypeScript, or its JSX. */
  readonly compiles: { readonly typescript: boolean; readonly jsx: boolean };
  /** Whether it reads the source map that a file comes with, unless a plugin gives another. */
  readonly readsAttachedMaps?: boolean;
}

/** Vitest runs modules beside the installed runtime. Nothing is bundled or renamed. */
export interface TestRun {
  readonly coverage: { readonly enabled: boolean };
}

/** Bundlers print an error's stack, which says nothing about a mistake of the user's. */
export function withoutStack(error: WeftError): WeftError {
  error.stack = `${error.name}: ${error.message}`;
  // Otherwise webpack prints the message twice.
  return Object.assign(error, { hideStack: true });
}

export function refusal(message: string): WeftError {
  return withoutStack(new WeftError(message));
}

/** `file` is the one that shows it, if any. */
export function browserRefusal(remedy: string, file?: string): WeftError {
  const place = file === undefined ? "" : `${file}: `;
  return refusal(`${place}Weft's runtime needs Node, and this build is for a browser. ${remedy}`);
}
