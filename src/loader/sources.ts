/** What every hook does with a file's text, whichever way the file arrived. */
import { statSync } from "node:fs";
import { WeftError } from "../errors";
import { isWoven } from "../pointcut/site-record";
import { typeScriptOptions } from "../project/source";
import type { Output, Transformer, TransformOptions } from "../project/transformer";
import { isFile } from "../source/locate";
import { readText } from "../source/read-text";
import { hasJsxExtension, needsCompiler, withoutBom } from "../source/source-file";
import { compilesJsx } from "../typescript/options";
import { failClosed } from "./fail";
import { mapsAreRead, withSourceMap } from "./source-map";

type Format = "module" | "commonjs";

export interface Loaded {
  readonly code: string;
  /** Missing where it is not for Weft to say. */
  readonly format?: Format;
}

/**
 * How tsx starts a file that it has turned into CommonJS. Comparing every file with its text on
 * disk would cost a read.
 */
const TSX_COMMONJS = '__filename="';
/** What Node makes of the byte order mark of UTF-16. */
const MISREAD_MARK = "\uFFFD\uFFFD";

/** tsx ignores `esModuleInterop`, and a file must not lose its default imports by being woven. */
const BESIDE_OTHER_COMPILER = { onlyIfWoven: true, compilerOptions: { esModuleInterop: true } };

const otherCompilers = (): typeof import("./other-compilers") =>
  require("./other-compilers") as typeof import("./other-compilers");

export class Sources {
  private isBusy = false;
  /** Packages in scope that Weft loaded for its own use. */
  private readonly borrowed: string[] = [];

  /**
   * `onCompiled` is called before Node is handed TypeScript, or anything else that was compiled.
   */
  constructor(
    readonly transformer: Transformer,
    private readonly onCompiled: () => void,
    private readonly alwaysMap = false,
  ) {}

  /**
   * Returns undefined for a file that is to run as it is. `as` is the format that the text has been
   * given, and `isClaimed` says that another loader chose it and will compile the file if Weft does
   * not.
   */
  load(path: string, text: string, as?: Format, isClaimed = false): Loaded | undefined {
    if (!this.isBusy) return this.exclusively(() => this.select(path, text, as, isClaimed));
    if (this.transformer.weaves(path)) this.borrowed.push(path);
    return undefined;
  }

  /** Compiles TypeScript to CommonJS, whatever its format is. */
  loadAsCommonJs(path: string): Loaded | undefined {
    const options = { format: "commonjs", variant: "commonjs" } as const;
    return this.exclusively(() => this.transform(path, readText(path), options));
  }

  private exclusively(work: () => Loaded | undefined): Loaded | undefined {
    this.isBusy = true;
    try {
      return failClosed(work);
    } finally {
      this.isBusy = false;
      // They are not woven, so the application has to get copies of its own.
      for (const file of this.borrowed.splice(0)) delete require.cache[file];
    }
  }

  private select(
    path: string,
    text: string,
    as: Format | undefined,
    isClaimed: boolean,
  ): Loaded | undefined {
    if (!needsCompiler(path) && !text.startsWith(TSX_COMMONJS))
      return this.transform(path, text, {});
    if (isWoven(text)) return undefined;
    const original = isFile(path) ? readText(path) : withoutBom(text);
    const isOriginal = original === withoutBom(text) || text.startsWith(MISREAD_MARK);
    const isShared = isClaimed || !isOriginal;

    if (hasJsxExtension(path) && !this.knowsJsxOf(path)) {
      if (!isShared) this.refuseJsx(path, original);
      else return this.weaveForOtherCompiler(path, text, isOriginal ? undefined : original, as);
    }
    if (needsCompiler(path)) this.onCompiled();
    if (!isShared) return this.transform(path, original, {});

    // Another compiler drops the comments and types that pointcuts select by, so weaving starts
    // from the file itself.
    const woven = this.transform(path, original, { ...BESIDE_OTHER_COMPILER, format: as });
    if (woven || isClaimed || text.startsWith(TSX_COMMONJS)) return woven;
    // The texts also differ if the file was saved after Node read it. Node's must not run unwoven.
    const wasSaved = statSync(path).ctimeMs > performance.timeOrigin;
    return wasSaved ? this.transform(path, text, {}) : undefined;
  }

  private knowsJsxOf(path: string): boolean {
    return compilesJsx(typeScriptOptions(path, this.transformer.data.config));
  }

  /** A prebuilt application has its JSX compiled, and may have left tsconfig.json behind. */
  private refuseJsx(path: string, text: string): void {
    if (this.transformer.data.config.prebuilt || !/<\/[\w.]*>|\/>/.test(text)) return;
    const { file } = this.transformer.scope.nameOf(path);
    throw new WeftError(
      `${file}: Node cannot run JSX, and no tsconfig.json says ` +
        'what to compile it to. Set "jsx" there to "react-jsx" or "react".',
    );
  }

  /** `original` is given if the other compiler has been at the text already. */
  private weaveForOtherCompiler(
    path: string,
    text: string,
    original: string | undefined,
    format: Format | undefined,
  ): Loaded | undefined {
    if (original !== undefined) {
      otherCompilers().warnOfLostMatches(this.transformer, path, original, text);
    }
    const output = this.transformer.transform(path, text, { onlyIfWoven: true, format });
    return output?.code === undefined
      ? undefined
      : { code: this.withMap(output.code, output, path, text) };
  }

  private transform(path: string, text: string, options: TransformOptions): Loaded | undefined {
    const output = this.transformer.transform(path, text, options);
    if (output?.code === undefined) return undefined;
    const needsConverting = options.format === "commonjs" && output.format === "module";
    const woven = { ...output, code: output.code };
    const final = needsConverting ? otherCompilers().asCommonJs(woven, path) : woven;
    const format = needsCompiler(path) ? final.format : undefined;
    return { format, code: this.withMap(final.code, final, path, text) };
  }

  private withMap(code: string, output: Output, path: string, text: string): string {
    if (output.isCompiled) this.onCompiled();
    const map = (output.isCompiled || this.alwaysMap || mapsAreRead()) && output.map();
    return map ? withSourceMap(code, map, path, withoutBom(text)) : code;
  }
}
