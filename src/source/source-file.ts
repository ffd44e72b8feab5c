/** Facts about a source file that are known without parsing it. */

export const MAX_SOURCE_BYTES = 32 * 2 ** 20;

/** `auto` is a file that no extension or package type decides, so its syntax does. */
export type ModuleFormat = "module" | "commonjs" | "auto";

export interface SourceFile {
  readonly text: string;
  /** The path shown to users: relative to the configuration, with forward slashes. */
  readonly file: string;
  /** The name that pointcuts use: see `ModuleName`. */
  readonly module: string;
  readonly format: ModuleFormat;
  readonly typescript?: { readonly experimentalDecorators?: boolean };
}

export function isTypeScript(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file);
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
