export const CONFIG_FILE = "aop.config.json";

/** A Babel plugin's file or package, alone or with its options. */
export type PluginEntry = string | readonly [string, Readonly<Record<string, unknown>>?];

/**
 * A checked configuration, as plain data. Lists keep their entries as written, with forward
 * slashes.
 */
export interface Config {
  /** The absolute path of the file. */
  readonly path: string;
  /** Its folder, against which every path in it is resolved. */
  readonly root: string;
  /** Absolute, with symbolic links resolved. */
  readonly appDir: string;
  readonly includePaths: readonly string[];
  readonly excludePaths: readonly string[];
  readonly aspects: readonly string[];
  /** Absolute. */
  readonly cacheDir: string | false;
  /** Undefined leaves the mode to the umask. */
  readonly cacheFileMode?: number;
  readonly prebuilt: boolean;
  readonly debug: boolean;
  /** Every finding stops the program. */
  readonly strict: boolean;
  /** Absolute. Undefined leaves each TypeScript file to the nearest tsconfig.json. */
  readonly tsconfig?: string;
  /** The process listens for `weft watch`, `trace` and `top`. */
  readonly attach: boolean;
  readonly open: readonly string[];
  readonly plugins: readonly PluginEntry[];
  readonly operators: readonly string[];
}
