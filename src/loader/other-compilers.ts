/** What weaving needs beside a loader that compiles files too, such as tsx. */
import { match } from "../pointcut/match";
import { kindsOf } from "../pointcut/kinds";
import { printPointcut } from "../pointcut/print";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import { mayAffect } from "../pointcut/targets";
import type { Output, Transformer } from "../project/transformer";
import { readModule } from "../source/read-module";
import { sitesOf } from "../source/shadows";
import { extensionOf } from "../source/source-file";
import { defaultTypeScriptOptions } from "../typescript/options";
import { composeMaps } from "../weaver/source-maps";

type Woven = Output & { readonly code: string };

/**
 * tsx runs JavaScript that has `import` and `export` as CommonJS, so what stands in for its output
 * must be that too.
 */
export function asCommonJs(woven: Woven, path: string): Woven {
  const { compile } = require("../typescript") as typeof import("../typescript");
  const options = defaultTypeScriptOptions;
  const { code, map } = compile({ text: woven.code, file: path, options, format: "commonjs" });
  const bothMaps = () => composeMaps([map, woven.map() ?? []].flat());
  return { ...woven, code, format: "commonjs", isCompiled: true, map: bothMaps };
}

const checked = new Set<string>();

/**
 * Where tsconfig.json does not say what JSX compiles to, Weft has to weave another tool's output,
 * in which there are no docblocks or types to match.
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
  const shadowsIn = (text: string): Shadow[] =>
    sitesOf(readModule({ ...source, text }), kinds).map(({ shadow }) => shadow);
  const before = shadowsIn(source.text);
  const after = shadowsIn(compiled);
  for (const pointcut of plan.pointcuts) {
    const matches = (shadow: Shadow): boolean => match(pointcut, shadow) !== false;
    const kept = new Set(after.filter(matches).map(describeShadow));
    const lost = before.filter((shadow) => matches(shadow) && !kept.has(describeShadow(shadow)));
    for (const shadow of lost) {
      transformer.reporter.warn({
        code: "dropped-tag",
        file: source.file,
        line: shadow.line,
        message:
          `no advice for ${printPointcut(pointcut)} runs at ${describeShadow(shadow)}, ` +
          "because another loader compiled the file first",
        remedy: 'Set "jsx" in tsconfig.json, so that Weft can compile it, or select it by name.',
      });
    }
  }
}
