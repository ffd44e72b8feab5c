/** What every hook does with a file's text, whichever way the file arrived. */
import { readFileSync } from "node:fs";
import { isWoven } from "../pointcut/site-record";
import type { Transformer, TransformOptions } from "../project/transformer";
import { withoutBom } from "../reflection/source-file";
import { failClosed } from "./fail";
import { mapsAreRead, withSourceMap } from "./source-map";

export interface Loaded {
  readonly code: string;
  readonly format?: "module" | "commonjs";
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
  constructor(readonly transformer: Transformer, private readonly onTypeScript: () => void, private readonly alwaysMap = false) {}

  /** Returns undefined for a file that is to run as it is. `as` is the format that the text has been given. */
  load(path: string, text: string, as?: "module" | "commonjs"): Loaded | undefined {
    if (this.isBusy) {
      if (this.transformer.weaves(path)) this.borrowed.push(path);
      return undefined;
    }
    this.isBusy = true;
    try {
      return failClosed(() => (isCompilable(path) ? this.loadTypeScript(path, text, as) : this.transform(path, text, {})));
    } finally {
      this.isBusy = false;
      // They are not woven, so the application has to get copies of its own.
      for (const file of this.borrowed.splice(0)) delete require.cache[file];
    }
  }

  /** A loader such as tsx drops the comments and types that pointcuts select by, so weaving starts from the file itself. */
  private loadTypeScript(path: string, text: string, as: "module" | "commonjs" | undefined): Loaded | undefined {
    if (isWoven(text)) return undefined;
    const original = withoutBom(readFileSync(path, "utf8"));
    this.onTypeScript();
    return this.transform(path, original, original === withoutBom(text) ? {} : { onlyIfWoven: true, format: as });
  }

  private transform(path: string, text: string, options: TransformOptions): Loaded | undefined {
    const output = this.transformer.transform(path, text, options);
    if (output?.code === undefined) return undefined;
    const { code, format } = output;
    return { format, code: this.alwaysMap || mapsAreRead() || isCompilable(path) ? withSourceMap(code, output.map()!, path, withoutBom(text)) : code };
  }
}
