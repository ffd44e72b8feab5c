/** What weaving needs beside a loader that compiles files too, such as tsx. */
import { match } from "../pointcut/match";
import { kindsOf } from "../pointcut/kinds";
import { printPointcut } from "../pointcut/print";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import { mayAffect } from "../pointcut/targets";
import { say } from "../project/report";
import type { Output, Transformer } from "../project/transformer";
import { parseSource } from "../source/parse";
import { readModule } from "../source/read-module";
import { sitesOf } from "../source/shadows";
import { extensionOf } from "../source/source-file";
import { composeMaps } from "../weaver/source-maps";

/**
 * tsx runs JavaScript that has `import` and `export` as CommonJS, so what stands in for its output
 * must be that too.
 */
export function asCommonJs(woven: Output, path: string): Output {
  const { transpile } = require("../typescript") as typeof import("../typescript");
  const text = woven.code!;
  const ast = parseSource({ text, file: path, module: "", format: "module" });
  const { code, map } = transpile(ast, text, {
    filename: path,
    typescript: undefined,
    toCommonJs: true,
  });
  return { ...woven, code, format: "commonjs", map: () => composeMaps([map, woven.map()!]) };
}

const checked = new Set<string>();

/**
 * Weft does not compile JSX, so it has to weave another tool's output, in which there are no
 * docblocks or types to match.
 */
export function warnOfLostMatches(
  transformer: Transformer,
  path: string,
  original: string,
  compiled: string,
): void {
  const { plan } = transformer.data;
  const source = transformer.sourceOf(path, original);
  if (
    !source ||
    checked.has(path) ||
    !mayAffect(plan, { module: source.module, extension: extensionOf(path) }, original)
  )
    return;
  checked.add(path);
  const kinds = new Set(plan.pointcuts.flatMap(kindsOf));
  const [before, after] = [source.text, compiled].map((text) =>
    sitesOf(readModule({ ...source, text }), kinds).map(({ shadow }) => shadow),
  ) as [Shadow[], Shadow[]];
  for (const pointcut of plan.pointcuts) {
    const matches = (shadow: Shadow): boolean => match(pointcut, shadow) !== false;
    const kept = new Set(after.filter(matches).map(describeShadow));
    for (const lost of before.filter(
      (shadow) => matches(shadow) && !kept.has(describeShadow(shadow)),
    )) {
      say(
        `warning: ${source.file}:${lost.line}: no advice for ${printPointcut(pointcut)} runs at ${describeShadow(lost)}, because another loader compiled the file first. ` +
          "Select it by name, or move it to a file without JSX.",
      );
    }
  }
}
