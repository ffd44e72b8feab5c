/**
 * The format of a cache entry:
 *
 *   weft-cache <format> <digest of all that follows>\n
 *   <header, as JSON>\n
 *   <content><source map>
 */
import { digest, DIGEST_LENGTH } from "./digest";

export const MAGIC = "weft-cache ";
const FORMAT = 1;
const PREFIX = `${MAGIC}${FORMAT} `;
const BODY_START = PREFIX.length + DIGEST_LENGTH + 1;

export interface Header {
  /** The source's path from the configuration's folder. */
  readonly file: string;
  /** The name of the configuration file, since several may share a cache. */
  readonly config: string;
  /** A digest of all that the content was made from, except for `tools`. */
  readonly key: string;
  /** The versions of the tools that made it, and their settings. A prebuilt application need not ship them. */
  readonly tools: Readonly<Record<string, string>>;
  readonly format?: "module" | "commonjs";
  readonly sites?: number;
  readonly warnings?: readonly string[];
}

export interface Entry {
  readonly header: Header;
  /** Empty for a file that runs as it is. */
  readonly content: string;
  /** The source map's JSON, decoded only when it is wanted. */
  map(): string;
}

export function encodeEntry({ header, content, map }: Entry): Buffer {
  const body = Buffer.from(`${JSON.stringify({ ...header, length: Buffer.byteLength(content) })}\n${content}${map()}`);
  return Buffer.concat([Buffer.from(`${PREFIX}${digest(body)}\n`), body]);
}

/** Reads the header from the start of an entry, without checking it. */
export function peekHeader(bytes: Buffer): (Header & { length: number }) | undefined {
  try {
    return JSON.parse(bytes.toString("utf8", BODY_START, bytes.indexOf("\n", BODY_START))) as Header & { length: number };
  } catch {
    return undefined;
  }
}

/** "stale" is an entry in another format. */
export function decodeEntry(bytes: Buffer): Entry | "damaged" | "stale" {
  const first = bytes.toString("latin1", 0, BODY_START);
  if (!first.startsWith(PREFIX)) return /^weft-cache \d+ /.test(first) ? "stale" : "damaged";
  const header = first === `${PREFIX}${digest(bytes.subarray(BODY_START))}\n` ? peekHeader(bytes) : undefined;
  if (!header) return "damaged";
  const start = bytes.indexOf("\n", BODY_START) + 1, end = start + header.length;
  return { header, content: bytes.toString("utf8", start, end), map: () => bytes.toString("utf8", end) };
}
