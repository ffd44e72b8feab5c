/** A whole project with its type checker, shared by the files of one process that need it. */
import { dirname } from "node:path";
import type * as TypeScript from "typescript";
import { impliedFormat, type Format } from "./compiler-options";
import type { Compiler } from "./installation";

/** Options that bear on what a name means. The others are decided for emitting. */
const LOOKUP_OPTIONS = ["lib", "noLib", "types", "typeRoots", "configFilePath", "allowJs"];

export function forwardSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

/**
 * Parses a file as having the format in which it will run, whatever the compiler would infer. The
 * type checker links nodes to their parents, so only a file that is read without it needs that
 * here.
 */
export function parseAs(
  ts: Compiler,
  name: string,
  text: string,
  how: TypeScript.ScriptTarget | TypeScript.CreateSourceFileOptions,
  format: Format,
  linksParents = false,
): TypeScript.SourceFile {
  const given = typeof how === "object" ? how : { languageVersion: how };
  const options = { ...given, impliedNodeFormat: impliedFormat(ts, format) };
  return ts.createSourceFile(name, text, options, linksParents);
}

/** A program of one file, as `transpileModule` makes it. */
export function programOfFile(
  ts: Compiler,
  name: string,
  text: string,
  options: TypeScript.CompilerOptions,
  format: Format,
): TypeScript.Program {
  const host: TypeScript.CompilerHost = {
    getSourceFile: (wanted, how) => parseAs(ts, wanted, text, how, format, true),
    fileExists: (wanted) => wanted === name,
    readFile: () => undefined,
    writeFile() {},
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
  const alone = { ...options, noResolve: true, noLib: true, types: [], allowJs: true };
  return ts.createProgram([name], alone, host);
}

export class SharedProgram {
  private program: TypeScript.Program | undefined;
  private project: Pick<TypeScript.ParsedCommandLine, "options" | "fileNames">;
  /** Files that were asked for, though the project neither lists nor imports them. */
  private readonly strays = new Set<string>();
  private readonly parsed = new Map<string, TypeScript.SourceFile>();
  private readonly resolutions = new Map<string, TypeScript.ResolvedModuleFull | undefined>();

  constructor(
    readonly ts: Compiler,
    private readonly tsconfig: string | undefined,
    private readonly options: TypeScript.CompilerOptions,
    private readonly format: Format,
  ) {
    this.project = this.readProject();
  }

  private readProject(): SharedProgram["project"] {
    const { ts, tsconfig } = this;
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
    const parsed = tsconfig && ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, host);
    return parsed || { options: { target: ts.ScriptTarget.ES2022 }, fileNames: [] };
  }

  /** The project's own files, as its tsconfig.json lists them. */
  get listed(): readonly string[] {
    return this.project.fileNames;
  }

  /** A program in which the file has this text. */
  with(name: string, text: string): TypeScript.Program {
    if (this.program?.getSourceFile(name)?.text === text) return this.program;
    this.strays.add(name);
    return this.build(name, text);
  }

  /** Makes the next program from the files as they now are. */
  invalidate(): void {
    this.program = undefined;
    this.project = this.readProject();
  }

  /**
   * Tries the project's own rules first. The loader allows more than they may, such as a relative
   * import with no extension, so the rules of a bundler come next.
   */
  resolve(
    specifier: string,
    importer: string,
    host: TypeScript.ModuleResolutionHost,
  ): TypeScript.ResolvedModuleFull | undefined {
    const { ts } = this;
    const { options } = this.project;
    const lenient = {
      ...options,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
    const usesModes = (options.moduleResolution ?? 0) > ts.ModuleResolutionKind.NodeJs;
    const isNode = (options.module ?? 0) >= ts.ModuleKind.Node16;
    const mode = usesModes || isNode ? impliedFormat(ts, this.format) : undefined;
    const own = ts.resolveModuleName(
      specifier,
      importer,
      options,
      host,
      undefined,
      undefined,
      mode,
    );
    return (
      own.resolvedModule ?? ts.resolveModuleName(specifier, importer, lenient, host).resolvedModule
    );
  }

  /** What an import resolved to when the program was made. */
  resolved(specifier: string, importer: string): TypeScript.ResolvedModuleFull | undefined {
    const key = `${dirname(importer)}\0${specifier}`;
    if (!this.resolutions.has(key)) {
      this.resolutions.set(key, this.resolve(specifier, importer, this.ts.sys));
    }
    return this.resolutions.get(key);
  }

  private build(name: string, text: string): TypeScript.Program {
    const { ts, project, parsed, format } = this;
    const lookup = LOOKUP_OPTIONS.map((option) => [option, project.options[option]]);
    const options = {
      ...Object.fromEntries(lookup),
      ...this.options,
    } as TypeScript.CompilerOptions;
    const standard = ts.createCompilerHost(project.options);
    const host: TypeScript.CompilerHost = {
      ...standard,
      // Missing before TypeScript 5.3.
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeInfo,
      getCurrentDirectory: () => dirname(this.tsconfig ?? name),
      getDefaultLibFileName: () => standard.getDefaultLibFileName(project.options),
      getSourceFile(wanted, how) {
        const current = wanted === name ? text : ts.sys.readFile(wanted);
        if (current === undefined) return undefined;
        if (parsed.get(wanted)?.text !== current) {
          parsed.set(wanted, parseAs(ts, wanted, current, how, format));
        }
        return parsed.get(wanted);
      },
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map((literal) => ({ resolvedModule: this.resolved(literal.text, importer) })),
    };
    this.resolutions.clear();
    this.program = ts.createProgram([...project.fileNames, ...this.strays], options, host);
    return this.program;
  }
}
