/** The source map that a file came with. */
import { readFileSync } from "node:fs";

export interface AttachedMap {
  readonly version: 3;
  /** As absolute URLs. */
  readonly sources: readonly string[];
  readonly sourcesContent?: readonly (string | null)[];
  readonly names: readonly string[];
  readonly mappings: string;
}

const COMMENT = /^\/[/*][#@] sourceMappingURL=([^\s'"`*]+)[ \t]*(?:\*\/)?(?:\s*\/\/.*)*\s*$/;

/** Only a comment that ends the file counts: any other may be inside a string. */
export function mapReferenceIn(text: string): string | undefined {
  const at = text.lastIndexOf("sourceMappingURL=") - "//# ".length;
  return at < 0 ? undefined : COMMENT.exec(text.slice(at))?.[1];
}

function inlineJson(reference: string): string {
  const data = reference.slice(reference.indexOf(",") + 1);
  const isBase64 = reference.includes(";base64,");
  return isBase64 ? Buffer.from(data, "base64").toString() : decodeURIComponent(data);
}

export function attachedMap(text: string, fileUrl: URL): AttachedMap | undefined {
  const reference = mapReferenceIn(text);
  if (!reference) return undefined;
  try {
    const url = new URL(reference, fileUrl);
    const isInline = url.protocol === "data:";
    const json = isInline ? inlineJson(reference) : readFileSync(url, "utf8");
    const { sourceRoot, ...map } = JSON.parse(json) as AttachedMap & { sourceRoot?: string };
    const prefix = sourceRoot ? sourceRoot.replace(/\/?$/, "/") : "";
    const base = isInline ? fileUrl : url;
    const sources = map.sources.map((source) => new URL(prefix + (source ?? ""), base).href);
    return typeof map.mappings === "string" ? { ...map, sources } : undefined;
  } catch {
    // Node, too, does without a map that is missing or broken.
    return undefined;
  }
}
