/** Weaving keeps lines where they were, so a map is attached only when something will read it. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { SourceMap } from "../weaver/edits";

const COMMENT = "sourceMappingURL=";

const isObserved =
  Boolean(process.env.NODE_V8_COVERAGE || process.env.VSCODE_INSPECTOR_OPTIONS) ||
  [...process.execArgv, process.env.NODE_OPTIONS ?? ""].some((argument) =>
    /--inspect|--experimental-test-coverage/.test(argument),
  );

/** Whether stack traces, coverage or a debugger would use a map. */
export function mapsAreRead(): boolean {
  return isObserved || process.sourceMapsEnabled;
}

/**
 * The map that the file came with. Only a comment that ends the file counts: any other may be
 * inside a string.
 */
function existingMap(text: string, fileUrl: URL): SourceMap | undefined {
  const at = text.lastIndexOf(COMMENT);
  const reference =
    at < 4
      ? undefined
      : /^\/[/*][#@] sourceMappingURL=([^\s'"`*]+)[ \t]*(?:\*\/)?(?:\s*\/\/.*)*\s*$/.exec(
          text.slice(at - 4),
        )?.[1];
  if (!reference) return undefined;
  try {
    const url = new URL(reference, fileUrl);
    const isInline = url.protocol === "data:";
    const data = reference.slice(reference.indexOf(",") + 1);
    const json = !isInline
      ? readFileSync(url, "utf8")
      : reference.includes(";base64,")
        ? Buffer.from(data, "base64").toString()
        : decodeURIComponent(data);
    const { sourceRoot, ...map } = JSON.parse(json) as SourceMap & { sourceRoot?: string };
    const prefix = sourceRoot ? sourceRoot.replace(/\/?$/, "/") : "";
    return {
      ...map,
      sources: map.sources.map(
        (source) => new URL(prefix + (source ?? ""), isInline ? fileUrl : url).href,
      ),
    };
  } catch {
    // Node, too, does without a map that is missing or broken.
    return undefined;
  }
}

/** Adds an inline map from `code` back to `text`, or on to what `text` was made from. */
export function withSourceMap(code: string, map: SourceMap, path: string, text: string): string {
  const url = pathToFileURL(path);
  const earlier = existingMap(text, url);
  const { x_weft_added: added, ...standard } = map;
  const own = { ...standard, sources: [url.href], sourcesContent: [text] };
  const whole = earlier
    ? (require("../weaver/source-maps") as typeof import("../weaver/source-maps")).composeMaps([
        own,
        earlier,
      ])
    : own;
  const shown =
    added && process.env.NODE_V8_COVERAGE
      ? (require("./coverage-map") as typeof import("./coverage-map")).withoutAddedCode(
          whole,
          code,
          added,
        )
      : whole;
  return `${code}\n//# ${COMMENT}data:application/json;base64,${Buffer.from(JSON.stringify(shown)).toString("base64")}\n`;
}
