/**
 * Deleting from the cache. The folder may be shared with anything, so a file must have Weft's name
 * and Weft's content.
 */
import {
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  unlinkSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { displayPath } from "../config/read";
import { codeOf, messageOf, WeftError } from "../errors";
import { exists } from "../source/locate";
import { MAGIC, peekHeader, type Header } from "./entry";
import { removeQuietly } from "./store";

const OWN_NAME = /^[0-9a-f]{32}\.weft(\.[0-9a-f]{12}\.tmp)?$/;
/** No write takes this long, so an older temporary file belongs to a process that was killed. */
const ABANDONED_AFTER_MS = 10 * 60_000;
const HEADER_BYTES = 16_384;

export interface CacheFile {
  readonly path: string;
  readonly isTemporary: boolean;
  readonly modifiedAt: number;
  /** Missing if the entry is damaged. */
  readonly header?: Header;
}

type OnError = (error: unknown) => void;

function inspect(
  path: string,
  isTemporary: boolean,
  buffer: Buffer,
  onError: OnError,
): CacheFile | undefined {
  let descriptor;
  try {
    descriptor = openSync(path, "r");
    const start = buffer.subarray(0, readSync(descriptor, buffer));
    // A truncated entry may hold only a part of the mark.
    if (!MAGIC.startsWith(start.toString("latin1", 0, MAGIC.length))) return undefined;
    const header =
      peekHeader(start.toString()) ??
      (start.length === buffer.length ? peekHeader(readFileSync(path, "utf8")) : undefined);
    return { path, isTemporary, modifiedAt: fstatSync(descriptor).mtimeMs, header };
  } catch (error) {
    onError(error);
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The files in `folder` that Weft wrote. What cannot be read is left out. */
export function cacheFiles(folder: string, onError: OnError = () => {}): CacheFile[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    onError(error);
    return [];
  }
  const buffer = Buffer.alloc(HEADER_BYTES);
  return entries.flatMap((entry) => {
    const name = entry.isFile() ? OWN_NAME.exec(entry.name) : null;
    return (
      (name && inspect(join(folder, entry.name), name[1] !== undefined, buffer, onError)) ?? []
    );
  });
}

/** Whether the entry's source or configuration is gone from the project in `root`. */
export function isOrphan({ file, config }: Header, root: string): boolean {
  return [file, config].some(
    (path: unknown) => typeof path === "string" && !exists(resolve(root, path)),
  );
}

/** Deletes orphans and abandoned temporary files. */
export function prune(folder: string, root: string): void {
  for (const { path, isTemporary, modifiedAt, header } of cacheFiles(folder)) {
    if (
      isTemporary ? Date.now() - modifiedAt > ABANDONED_AFTER_MS : header && isOrphan(header, root)
    )
      removeQuietly(path);
  }
}

/**
 * Deletes every file that Weft wrote, and returns how many. Unlike pruning, it must not fail in
 * silence.
 */
export function clearCache(folder: string): number {
  const refuse = (error: unknown): void => {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return;
    throw new WeftError(
      `Cannot clear the cache in ${displayPath(folder)}: ${messageOf(error)}. ` +
        'Run "weft clear" as a user who may read and write that folder.',
    );
  };
  const files = cacheFiles(folder, refuse);
  for (const { path } of files) {
    try {
      unlinkSync(path);
    } catch (error) {
      refuse(error);
    }
  }
  return files.length;
}
