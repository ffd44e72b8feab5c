import type * as t from "@babel/types";
import { isWoven } from "../pointcut/site-record";
import { describeSource } from "../project/source";
import type { Transformer } from "../project/transformer";
import { parseSource } from "../source/parse";
import { isTypeScript, withoutBom, type ModuleFormat } from "../source/source-file";
import type { EmitOptions } from "../typescript/options";
import { usesCommonJsSyntax } from "../weaver/runnable";
import { restoreLocations } from "./original-locations";

/** Babel's parser, with the syntax that the user's plugins and presets turn on. */
export type Parse = (text: string) => t.File;

/**
 * `import` and `export` stay, since the tool knows which format it wants and Jest hoists mocks
 * above them.
 */
function formatFor({ program }: t.File): ModuleFormat {
  return program.sourceType === "module" && !usesCommonJsSyntax(program) ? "module" : "commonjs";
}

function attempt(parse: Parse, text: string): t.File | undefined {
  try {
    return parse(text);
  } catch {
    // Either Weft can compile the file, or the mistake is reported when it is parsed again.
    return undefined;
  }
}

/**
 * The tree that Babel is to work on, or undefined for it to parse the file as usual. Weft compiles
 * the files that it weaves, the aspects, and TypeScript and decorators for which Babel has no
 * plugin.
 */
export function wovenTree(
  transformer: Transformer,
  path: string,
  written: string,
  parse: Parse,
  compilerOptions: EmitOptions,
): { ast: t.File; isWoven: boolean } | undefined {
  if (!transformer.concerns(path) && !isTypeScript(path)) return undefined;
  const text = withoutBom(written);
  let original: t.File | undefined;
  const readOriginal = (): t.File =>
    (original ??= parseSource({
      ...describeSource(path, text, transformer.scope.nameOf(path)),
      format: "auto",
    }));

  const isAspect = transformer.isAspect(path);
  const plain = isAspect ? undefined : attempt(parse, text);
  const format = isTypeScript(path) ? formatFor(readOriginal()) : "auto";
  const output = transformer.transform(path, text, {
    onlyIfWoven: plain !== undefined,
    format,
    compilerOptions: plain ? { ...compilerOptions, jsx: "preserve" } : compilerOptions,
  });
  if (output?.code === undefined) return plain && { ast: plain, isWoven: false };
  const ast = parse(output.code);
  restoreLocations(ast, output.map()!, readOriginal(), text);
  return { ast, isWoven: isWoven(output.code) };
}
