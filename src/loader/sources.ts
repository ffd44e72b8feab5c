/** What every hook does with a file's text, whichever way the file arrived. */
import { readFileSync } from "node:fs";
import { isWoven } from "../pointcut/site-record";
import type { Transformer, TransformOptions } from "../project/transformer";
import { withoutBom } from "../source/source-file";
import { failClosed } from "./fail";
import { mapsAreRead, withSourceMap } from "./source-map";

type Format = "module" | "commonjs";

export interface Loaded {
  readonly code: string;
  readonly format?: Format;
}

/**
 * How tsx starts a file that it has turned into CommonJS. Comparing every file with its text on
 * disk would cost a read.
 */
const TSX_COMMONJS = '__filename="';

const otherCompilers = (): typeof import("./other-compilers") =>
  require("./other-compilers") as typeof import("./other-compilers");

export function hasJsx(path: string): boolean {
  return path.endsWith(".tsx") || path.endsWith(".jsx");
}

/** TypeScript that Weft can compile by itself, which excludes JSX. */
export function isCompilable(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

export class Sources {
  private isBusy = false;
  /** Packages in scope that Weft loaded for its own use. */
  private readonly borrowed: string[] = [];

  /** `onTypeScript` is called before each TypeScript file is handed to Node. */
  constructor(
    readonly transformer: Transformer,
    private readonly onTypeScript: () => void,
    private readonly alwaysMap = false,
  ) {}

  /**
   * Returns undefined for a file that is to run as it is. `as` is the format that the text has been
   * given, and `isClaimed` says that another loader chose it and will compile the file if Weft does
   * not.
   */
  load(path: string, text: string, as?: Format, isClaimed = false): Loaded | undefined {
    if (this.isBusy) {
      if (this.transformer.weaves(path)) this.borrowed.push(path);
      return undefined;
    }
    this.isBusy = true;
    try {
      return failClosed(() => this.select(path, text, as, isClaimed));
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
    if (!isCompilable(path) && !hasJsx(path) && !text.startsWith(TSX_COMMONJS))
      return this.transform(path, text, {});
    if (isWoven(text)) return undefined;
    const original = withoutBom(readFileSync(path, "utf8"));
    const isOriginal = original === withoutBom(text);
    if (hasJsx(path)) {
      if (isOriginal) return this.transform(path, text, { onlyIfWoven: true, format: as });
      otherCompilers().warnOfLostMatches(this.transformer, path, original, text);
      return this.transform(path, text, { onlyIfWoven: true, format: as });
    }
    if (isCompilable(path)) this.onTypeScript();
    // Another compiler drops the comments and types that pointcuts select by, so weaving starts
    // from the file itself.
    return this.transform(
      path,
      original,
      isOriginal && !isClaimed ? {} : { onlyIfWoven: true, format: as },
    );
  }

  private transform(path: string, text: string, options: TransformOptions): Loaded | undefined {
    let output = this.transformer.transform(path, text, options);
    if (output?.code === undefined) return undefined;
    const isConverted =
      options.format === "commonjs" && output.format === "module" && !hasJsx(path);
    if (isConverted) output = otherCompilers().asCommonJs(output, path);
    const code = output.code!;
    const needsMap = this.alwaysMap || mapsAreRead() || isCompilable(path);
    return {
      format: output.format,
      code: needsMap ? withSourceMap(code, output.map()!, path, withoutBom(text)) : code,
    };
  }
}
