/** Source files, as a bundler names them and wants them. */
import type * as t from "@babel/types";
import { realpathSync } from "node:fs";
import { WeftError } from "../errors";
import type { TransformOptions } from "../project/transformer";
import { isFile } from "../source/locate";
import { formatOf } from "../source/module-format";
import { extensionOf } from "../source/source-file";

/** Such an import asks for the file's text or address, or for a wrapper of it. */
const NOT_THE_CODE = /[?&](?:raw|url|inline|(?:shared)?worker|commonjs-[\w-]+)(?:[&=]|$)/;

/** The real path of a bundler's module, if it is JavaScript or TypeScript on disk. */
export function sourcePathOf(id: string): string | undefined {
  if (id.includes("\0") || NOT_THE_CODE.test(id)) return undefined;
  const path = [id, id.replace(/[?#].*$/, "")].find((one) => extensionOf(one) && isFile(one));
  return path && realpathSync(path);
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

/** A bundler wants `import` and `export` left as they are, whatever Node would make of the file. */
export function optionsForBundler(path: string, keepsJsx = true): TransformOptions {
  return {
    format: formatOf(path) === "module" ? "module" : "auto",
    compilerOptions: { module: "esnext", ...(keepsJsx && { jsx: "preserve" }) },
    variant: "bundle",
  };
}

/** Undefined for a syntax that Weft cannot read, which the bundler may. */
export function parseForBundler(path: string, text: string): t.File | undefined {
  const { parseSource } = require("../source/parse") as typeof import("../source/parse");
  // The space keeps the positions, which a byte order mark would not count in.
  const source = { file: path, module: "", text: text.replace(/^\ufeff/, " ") };
  try {
    return parseSource({ ...source, format: "auto" });
  } catch (error) {
    if (error instanceof WeftError) return undefined;
    throw error;
  }
}
