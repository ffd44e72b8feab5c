/**
 * The compiler options that change what a TypeScript file does when it runs. Plain JSON, so it can
 * be part of a cache key.
 */
export interface TypeScriptOptions {
  readonly experimentalDecorators: boolean;
  readonly emitDecoratorMetadata: boolean;
  readonly useDefineForClassFields: boolean;
  readonly verbatimModuleSyntax: boolean;
  /** Decides whether `string | null` is recorded in metadata as `Object` or as `String`. */
  readonly strictNullChecks: boolean;
  /** Makes a file with no `import` or `export` strict too. */
  readonly alwaysStrict: boolean;
  /**
   * Either makes a file CommonJS where no package type decides. "commonjs" also turns `import()`
   * into `require`.
   */
  readonly module?: "commonjs" | "node";
  /** What JSX compiles to calls of. Their imports are in use, although nothing names them. */
  readonly jsxFactory?: string;
  readonly jsxFragmentFactory?: string;
}

/**
 * For a file with no tsconfig.json: tsc's defaults, except that a script stays sloppy, as it does
 * when Node runs it.
 */
export const defaultTypeScriptOptions: TypeScriptOptions = {
  experimentalDecorators: false,
  emitDecoratorMetadata: false,
  useDefineForClassFields: true,
  verbatimModuleSyntax: false,
  strictNullChecks: true,
  alwaysStrict: false,
};
