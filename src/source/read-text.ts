import { readFileSync } from "node:fs";
import { withoutBom } from "./source-file";

/** Reads a file as tsc does: UTF-16 if a byte order mark says so, and otherwise UTF-8. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  if (bytes[0] === 0xfe && bytes[1] === 0xff && bytes.length % 2 === 0) bytes.swap16();
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return withoutBom(bytes.toString(isUtf16 ? "utf16le" : "utf8"));
}
