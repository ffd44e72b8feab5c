import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { messageOf, WeftError } from "../../errors";
import type { ModuleModel } from "../../source/model";
import { formatOf } from "../../source/module-format";
import { withoutExtension } from "../../source/source-file";

export function readText(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw new WeftError(
      `${path}: cannot read this file: ${messageOf(error).replace(/,.*/, "")}. ` +
        "Check the path, which is relative to the working directory.",
    );
  }
}

/** @internal */
export function modelOf(path: string, text: string): ModuleModel {
  const { readModule } =
    require("../../source/read-module") as typeof import("../../source/read-module");
  const file = relative(process.cwd(), path);
  const source = { text, file, module: withoutExtension(file), format: formatOf(path) };
  try {
    return readModule(source);
  } catch (error) {
    if (!(error instanceof WeftError)) throw error;
    throw new WeftError(
      error.message.replace(/, (?:or )?add (?:the file|it) to "excludePaths"[^,.]*/, ""),
    );
  }
}
