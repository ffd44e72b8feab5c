/** Finds the TypeScript that a JavaScript file was compiled from, without parsing either. */
import { basename, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { attachedMap } from "./attached-map";
import { isFile, sourcesOf } from "./locate";
import { readText } from "./read-text";
import { isTypeScript, needsCompiler, withoutBom, type CompiledFrom } from "./source-file";

const OUTPUT_FOLDER = /(?<=[\\/])(?:dist|build|out|lib)[\\/](?!.*[\\/](?:dist|build|out)[\\/])/;

function textAt(path: string | URL): string | undefined {
  try {
    return readText(typeof path === "string" ? path : fileURLToPath(path));
  } catch {
    // An application is often deployed without its sources.
    return undefined;
  }
}

/** Where projects usually keep the source of an output: `dist/a.js` is `src/a.ts`, or `a.ts`. */
function guessSource(path: string): string | undefined {
  if (path.includes(`${sep}node_modules${sep}`) || !OUTPUT_FOLDER.test(path)) return undefined;
  const places = [`src${sep}`, ""].map((folder) => path.replace(OUTPUT_FOLDER, folder));
  return places.flatMap(sourcesOf).filter(isTypeScript).find(isFile);
}

/** Undefined for a file that, as far as can be told, was written as it is. */
export function compiledFromOf(path: string, text: string): CompiledFrom | undefined {
  if (needsCompiler(path)) return undefined;
  const map = text.includes("sourceMappingURL=")
    ? attachedMap(text, pathToFileURL(path))
    : undefined;
  if (!map) {
    const guess = guessSource(path);
    return guess === undefined
      ? undefined
      : { sources: [{ name: basename(guess), text: textAt(guess) }] };
  }
  if (!map.sources.some(isTypeScript)) return undefined;

  const sources = map.sources.map((url, index) => {
    const name = basename(url);
    if (!isTypeScript(url)) return { name };
    // What the map holds is what was compiled, whatever has been edited since.
    const content = map.sourcesContent?.[index];
    return { name, text: typeof content === "string" ? withoutBom(content) : textAt(new URL(url)) };
  });
  return { mappings: map.mappings, sources };
}
