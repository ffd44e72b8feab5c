/** Compiles TypeScript, JSX and decorators to JavaScript, with TypeScript's own compiler. */
import { basename, dirname, extname, relative } from "node:path";
import { clearTimeout, setTimeout } from "node:timers";
import type * as TypeScript from "typescript";
import { stateOf } from "../source/file-state";
import { isTypeScript } from "../source/source-file";
import { prepareForCommonJs, withImportMeta } from "./commonjs";
import { compilerOptionsFor, type Format } from "./compiler-options";
import { Dependencies } from "./dependencies";
import { loadCompiler, type Compiler } from "./installation";
import type { Installation, TypeScriptOptions } from "./options";
import { OriginMarker, type Origin } from "./origins";
import { outsideNames } from "./outside-names";
import { forwardSlashes, programOfFile, SharedProgram } from "./program";
import { refuseFaults, syntaxErrorIn } from "./refusals";

export interface CompileInput {
  readonly text: string;
  /** Its extension chooses the language. */
  readonly file: string;
  /** Where the file is. Without it, no other file is read. */
  readonly path?: string;
  readonly options: TypeScriptOptions;
  readonly format: Format;
}

export interface Compiled {
  readonly code: string;
  readonly map: { version: 3; sources: string[]; names: string[]; mappings: string };
  readonly origins: readonly Origin[];
  /**
   * The state of each other file that the code depends on, by its path from the source's folder.
   */
  readonly dependencies?: Readonly<Record<string, string>>;
}

/** A file in a program that can emit it. */
interface Unit {
  readonly program: TypeScript.Program;
  readonly file: TypeScript.SourceFile;
}

function unitOf(program: TypeScript.Program, name: string): Unit {
  const file = program.getSourceFile(name);
  if (!file) throw new Error("the compiler did not read it");
  return { program, file };
}

function emit(ts: Compiler, { program, file }: Unit, input: CompileInput): Compiled {
  // A file that is compiled alone, or by another tool, imports a `const enum` as it would any
  // other.
  const declaresConstEnum = /(?<!declare\s+)\bconst\s+enum\b/.test(file.text);
  program.getCompilerOptions().preserveConstEnums =
    input.options.preserveConstEnums || declaresConstEnum;

  const isCommonJs = input.format === "commonjs";
  const marker = new OriginMarker(ts, file.text);
  const transformers = {
    before: isCommonJs ? [prepareForCommonJs(ts)] : [],
    after: [marker.transformer as TypeScript.TransformerFactory<TypeScript.SourceFile>],
  };
  const marked = { code: "", mappings: "" };
  const write = (name: string, text: string): void => {
    if (name.endsWith(".map")) marked.mappings = (JSON.parse(text) as typeof marked).mappings;
    else marked.code = text.slice(0, text.lastIndexOf("//# sourceMappingURL="));
  };
  program.emit(file, write, undefined, false, transformers);

  const { code, mappings, origins } = marker.extract(marked);
  const map = { version: 3 as const, sources: [basename(input.file)], names: [], mappings };
  return { code: isCommonJs ? withImportMeta(code) : code, map, origins };
}

const sharedPrograms = new Map<string, SharedProgram>();

/** A program takes hundreds of megabytes, which a server should not keep once it has started. */
const IDLE_MS = 10_000;
let release: NodeJS.Timeout | undefined;

function sharedProgramFor(ts: Compiler, { options, format }: CompileInput): SharedProgram {
  const key = JSON.stringify([ts.version, options, format, options.project?.files.map(stateOf)]);
  const shared =
    sharedPrograms.get(key) ??
    new SharedProgram(
      ts,
      options.project?.files[0],
      compilerOptionsFor(ts, options, format),
      format,
    );
  sharedPrograms.set(key, shared);
  clearTimeout(release);
  release = setTimeout(() => sharedPrograms.clear(), IDLE_MS).unref();
  return shared;
}

function compileInProject(ts: Compiler, input: CompileInput, path: string): Compiled {
  const name = forwardSlashes(path);
  const shared = sharedProgramFor(ts, input);
  const look = (): { unit: Unit; found: Dependencies } => {
    const unit = unitOf(shared.with(name, input.text), name);
    const found = new Dependencies(shared, unit.program, unit.file);
    for (const outside of outsideNames(ts, unit.file, unit.program.getCompilerOptions())) {
      found.add(outside);
    }
    return { unit, found };
  };

  let { unit, found } = look();
  // A watcher outlives edits to the files that the program has read.
  if (!found.isCurrent) {
    shared.invalidate();
    ({ unit, found } = look());
  }
  const dependencies: Record<string, string> = {};
  for (const other of [...found.paths, ...(input.options.project?.files ?? [])].sort()) {
    const fromSource = forwardSlashes(relative(dirname(path), other)) || ".";
    dependencies[other.endsWith("/") ? `${fromSource}/` : fromSource] = stateOf(other);
  }
  return { ...emit(ts, unit, input), dependencies };
}

/** The compiler goes by the extension, and JavaScript of any name may have JSX in it. */
function nameInProgram({ file, options }: CompileInput): string {
  if (!isTypeScript(file)) return "module.jsx";
  // tsc makes every .cts file strict. With no tsconfig.json, a script runs as Node would run it.
  return file.endsWith(".cts") && !options.project ? "module.ts" : `module${extname(file)}`;
}

/** The file by itself. Syntax that is too new for the project's compiler is left to Weft's. */
function readAlone(
  input: CompileInput,
  installation: Installation | undefined,
): Unit & { ts: Compiler } {
  const ts = loadCompiler(installation);
  const name = nameInProgram(input);
  const options = compilerOptionsFor(ts, input.options, input.format);
  const unit = unitOf(programOfFile(ts, name, input.text, options, input.format), name);
  if (installation && syntaxErrorIn(unit.program, unit.file)) return readAlone(input, undefined);
  refuseFaults(ts, unit.program, unit.file);
  return { ...unit, ts };
}

export function compile(input: CompileInput): Compiled {
  const { file, path, options } = input;
  const { ts, ...alone } = readAlone(input, options.project?.typescript);
  const compilerOptions = alone.program.getCompilerOptions();
  const canLookOutside = path !== undefined && isTypeScript(file) && !/\.d\.[cm]?ts$/.test(file);
  const needsChecker = canLookOutside && outsideNames(ts, alone.file, compilerOptions).length > 0;
  return needsChecker ? compileInProject(ts, input, path) : emit(ts, alone, input);
}
