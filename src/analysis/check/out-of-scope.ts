/** The code around the project's scope, in which a pointcut's target may turn out to be. */
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { below, pathPattern } from "../../config/path-pattern";
import { WeftError } from "../../errors";
import { specifiersIn } from "../../project/imports";
import { isRelative, locate } from "../../source/locate";
import { extensionOf } from "../../source/source-file";
import type { Codebase, CodeFile } from "../codebase";

/** Limits that keep a hint quick. A larger file is a bundle. */
const MAX_FILES_IN_FOLDER = 3000;
const MAX_BYTES = 2 ** 20;

function sourcesIn(folder: string): string[] {
  const options = {
    cwd: folder,
    ignore: ["**/node_modules", "**/*.d.{ts,mts,cts}", "**/*.min.js"],
    followSymbolicLinks: false,
  };
  return globSync("**/*.{js,mjs,cjs,jsx,ts,mts,cts,tsx}", options)
    .sort((a, b) => a.split("/").length - b.split("/").length || (a < b ? -1 : 1))
    .slice(0, MAX_FILES_IN_FOLDER)
    .filter((file) => statSync(join(folder, file)).size <= MAX_BYTES);
}

function dependenciesOf(root: string): string[] {
  try {
    return Object.keys(
      (JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as { dependencies?: object })
        .dependencies ?? {},
    );
  } catch {
    // The imports still say which packages are used.
    return [];
  }
}

export class Surroundings {
  private readonly folders = new Map<string, CodeFile[]>();
  private readonly imports: readonly { specifier: string; importer: string }[];

  constructor(private readonly codebase: Codebase) {
    this.imports = codebase.files.flatMap(({ path, text }) => {
      const source = text();
      return source instanceof WeftError
        ? []
        : specifiersIn(source).map((specifier) => ({ specifier, importer: path }));
    });
  }

  private filesIn(written: string): CodeFile[] {
    const known = this.folders.get(written);
    if (known) return known;
    if (!existsSync(written) || !statSync(written).isDirectory()) return [];
    const real = realpathSync(written);
    const files = sourcesIn(real).map((file) =>
      this.codebase.at(join(real, file), join(written, file)),
    );
    this.folders.set(written, files);
    return files;
  }

  /**
   * Groups of files, nearest first: the project's own, those that it imports by path, then each
   * package. `module` is the one that the pointcut names.
   */
  *groups(module = ""): Generator<CodeFile[]> {
    const { root, appDir } = this.codebase.config;
    const outside = (files: CodeFile[]): CodeFile[] => files.filter(({ isWoven }) => !isWoven);
    yield outside([
      ...this.filesIn(root),
      ...(below(root, appDir) === undefined ? this.filesIn(appDir) : []),
    ]);

    const paths = this.imports.flatMap(({ specifier, importer }) =>
      isRelative(specifier) ? (locate(specifier, importer) ?? []) : [],
    );
    yield outside(
      [...new Set(paths)]
        .filter((path) => extensionOf(path) !== "")
        .map((path) => this.codebase.at(path)),
    );

    const wanted = [
      { specifier: module, importer: join(root, "package.json") },
      ...this.imports,
      ...dependenciesOf(root).map((specifier) => ({
        specifier,
        importer: join(root, "package.json"),
      })),
    ];
    const packages = new Set(
      wanted.flatMap(({ specifier, importer }) => {
        const name = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
        return name === undefined || name === "weft-aop"
          ? []
          : [pathPattern(dirname(importer), `node_modules/${name}`).base];
      }),
    );
    for (const folder of packages) yield outside(this.filesIn(folder));
  }
}
