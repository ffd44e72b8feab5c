/** The compiler options that change what a file does when it runs, and their defaults. */

/** As tsconfig.json has them, with `target`, `module` and the like in lower case. */
export interface EmitOptions {
  readonly alwaysStrict?: boolean;
  readonly emitDecoratorMetadata?: boolean;
  readonly esModuleInterop?: boolean;
  readonly experimentalDecorators?: boolean;
  readonly importsNotUsedAsValues?: string;
  readonly isolatedModules?: boolean;
  readonly jsx?: string;
  readonly jsxFactory?: string;
  readonly jsxFragmentFactory?: string;
  readonly jsxImportSource?: string;
  readonly module?: string;
  readonly moduleDetection?: string;
  readonly preserveConstEnums?: boolean;
  readonly preserveValueImports?: boolean;
  readonly reactNamespace?: string;
  readonly strict?: boolean;
  readonly strictNullChecks?: boolean;
  readonly target?: string;
  readonly useDefineForClassFields?: boolean;
  readonly verbatimModuleSyntax?: boolean;
}

/** An installed copy of the package `typescript`. */
export interface Installation {
  readonly folder: string;
  readonly version: string;
}

export interface TypeScriptOptions extends EmitOptions {
  /** Where the options come from. Missing for a file that no tsconfig.json applies to. */
  readonly project?: {
    /** The tsconfig.json, and then the files that it extends. */
    readonly files: readonly [string, ...string[]];
    readonly typescript: Installation | undefined;
  };
}

/** True for an option whose value tsc reads in any case. */
const IGNORES_CASE: Record<keyof EmitOptions, boolean> = {
  alwaysStrict: false,
  emitDecoratorMetadata: false,
  esModuleInterop: false,
  experimentalDecorators: false,
  importsNotUsedAsValues: true,
  isolatedModules: false,
  jsx: true,
  jsxFactory: false,
  jsxFragmentFactory: false,
  jsxImportSource: false,
  module: true,
  moduleDetection: true,
  preserveConstEnums: false,
  preserveValueImports: false,
  reactNamespace: false,
  strict: false,
  strictNullChecks: false,
  target: true,
  useDefineForClassFields: false,
  verbatimModuleSyntax: false,
};

/** Picks them in a fixed order, since they are part of a cache key. */
export function emitOptionsOf(compilerOptions: object): EmitOptions {
  const picked: Record<string, unknown> = {};
  for (const [name, ignoresCase] of Object.entries(IGNORES_CASE)) {
    const value: unknown = Reflect.get(compilerOptions, name);
    if (typeof value !== "string" && (ignoresCase || typeof value !== "boolean")) continue;
    picked[name] = ignoresCase && typeof value === "string" ? value.toLowerCase() : value;
  }
  return picked;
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

export function isNodeModule(module: string | undefined): boolean {
  return module?.startsWith("node") === true;
}

/** Under "preserve" and "react-native", JSX is left for another tool. */
export function compilesJsx(options: EmitOptions | undefined): boolean {
  return /^react(?:-jsx(?:dev)?)?$/.test(options?.jsx ?? "");
}

/** TypeScript 6 is strict and modern unless told otherwise. Earlier versions are neither. */
function hasOldDefaults({ project }: TypeScriptOptions): boolean {
  return project?.typescript !== undefined && Number.parseInt(project.typescript.version) < 6;
}

/** Spells out the defaults that the project's version of TypeScript would apply. */
export function withDefaults(options: TypeScriptOptions): TypeScriptOptions {
  const isOld = hasOldDefaults(options);
  const target = options.target ?? (isOld && !isNodeModule(options.module) ? "es5" : "es2022");
  const module = options.module ?? (/^es[35]$/.test(target) ? "commonjs" : "esnext");
  const strict = options.strict ?? !isOld;
  const predatesFields = /^es(?:[356]|201\d|202[01])$/.test(target);
  return {
    module,
    moduleDetection: isNodeModule(module) ? "force" : "auto",
    useDefineForClassFields: !predatesFields,
    strictNullChecks: strict,
    alwaysStrict: strict || !isOld,
    // Code that is written for ES modules expects interoperation when it has to run as CommonJS.
    esModuleInterop: !isOld || module !== "commonjs",
    ...options,
  };
}
