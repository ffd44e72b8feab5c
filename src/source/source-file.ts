/** Facts about a source file that are known without parsing it. */

export const MAX_SOURCE_BYTES = 32 * 2 ** 20;

/** `auto` is a file that no extension or package type decides, so its syntax does. */
export type ModuleFormat = "module" | "commonjs" | "auto";

/** What is known of the TypeScript that a compiler made a file from. */
export interface CompiledFrom {
  /** Missing if the file has no map. Its source is then a guess, good only for a warning. */
  readonly mappings?: string;
  /** In the map's order. One that is not TypeScript, or cannot be read, has no text. */
  readonly sources: readonly { readonly name: string; readonly text?: string }[];
}

export interface SourceFile {
  readonly text: string;
  /** The path shown to users: relative to the configuration, with forward slashes. */
  readonly file: string;
  /** The name that pointcuts use: see `ModuleName`. */
  readonly module: string;
  readonly format: ModuleFormat;
  /** Missing for a text that is not on disk. */
  readonly path?: string;
  /** For a compiler's output, what it was compiled from. */
  readonly compiledFrom?: CompiledFrom;
}

export function isTypeScript(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file);
}

export function hasJsxExtension(file: string): boolean {
  return file.endsWith(".tsx") || file.endsWith(".jsx");
}

/** Whether Node cannot run a file of this name, whatever is in it. */
export function needsCompiler(file: string): boolean {
  return /\.(?:[cm]?ts|[jt]sx)$/.test(file);
}

export function extensionOf(file: string): string {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.exec(file)?.[0] ?? "";
}

export function withoutExtension(file: string): string {
  return file.slice(0, file.length - extensionOf(file).length);
}

export function withoutBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
