/**
 * The format of a cache entry:
 *
 *   weft-cache <format> <digest of all that follows>\n
 *   <header, as JSON>\n
 *   <content><source map>
 */
import type { Finding } from "../findings/finding";
import { digest, DIGEST_LENGTH } from "./digest";

export const MAGIC = "weft-cache ";
const FORMAT = 2;
const PREFIX = `${MAGIC}${FORMAT} `;
const BODY_START = PREFIX.length + DIGEST_LENGTH + 1;

export interface Header {
  /** The source's path from the configuration's folder. */
  readonly file: string;
  /** The name of the configuration file, since several may share a cache. */
  readonly config: string;
  /** A digest of all that the content was made from, except for `tools`. */
  readonly key: string;
  /**
   * The versions of the tools that made it, and their settings. A prebuilt application need not
   * ship them.
   */
  readonly tools: Readonly<Record<string, string>>;
  readonly format?: "module" | "commonjs";
  readonly sites?: number;
  readonly warnings?: readonly Finding[];
  /**
   * The state of each other file that the content depends on, by its path from the source's folder.
   */
  readonly dependencies?: Readonly<Record<string, string>>;
}

export interface Entry {
  readonly header: Header;
  /** Empty for a file that runs as it is. */
  readonly content: string;
  /** The source map's JSON, parsed only when it is wanted. */
  map(): string;
}

export function encodeEntry({ header, content, map }: Entry): string {
  const body = `${JSON.stringify({ ...header, length: content.length })}\n${content}${map()}`;
  return `${PREFIX}${digest(body)}\n${body}`;
}

/** Reads the header from the start of an entry, without checking it. */
export function peekHeader(text: string): (Header & { length: number }) | undefined {
  try {
    return JSON.parse(text.slice(BODY_START, text.indexOf("\n", BODY_START))) as Header & {
      length: number;
    };
  } catch {
    return undefined;
  }
}

/** "stale" is an entry in another format. */
export function decodeEntry(text: string): Entry | "damaged" | "stale" {
  const first = text.slice(0, BODY_START);
  if (!first.startsWith(PREFIX)) return /^weft-cache \d+ /.test(first) ? "stale" : "damaged";
  const header =
    first === `${PREFIX}${digest(text.slice(BODY_START))}\n` ? peekHeader(text) : undefined;
  if (!header) return "damaged";
  const start = text.indexOf("\n", BODY_START) + 1;
  const end = start + header.length;
  return { header, content: text.slice(start, end), map: () => text.slice(end) };
}
