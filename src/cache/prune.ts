/** Deleting from the cache. The folder may be shared with anything, so a file must have Weft's name and Weft's content. */
import { closeSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { join } from "node:path";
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
  /** Missing if the entry is damaged, or its header is unusually long. */
  readonly header?: Header;
}

function inspect(path: string, isTemporary: boolean, buffer: Buffer): CacheFile | undefined {
  let descriptor;
  try {
    descriptor = openSync(path, "r");
    const start = buffer.subarray(0, readSync(descriptor, buffer));
    // A truncated entry may hold only a part of the mark.
    if (!MAGIC.startsWith(start.toString("latin1", 0, MAGIC.length))) return undefined;
    return { path, isTemporary, modifiedAt: fstatSync(descriptor).mtimeMs, header: peekHeader(start) };
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The files in `folder` that Weft wrote. */
export function cacheFiles(folder: string): CacheFile[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  const buffer = Buffer.alloc(HEADER_BYTES);
  return entries.flatMap((entry) => {
    const name = entry.isFile() ? OWN_NAME.exec(entry.name) : null;
    return (name && inspect(join(folder, entry.name), name[1] !== undefined, buffer)) ?? [];
  });
}

/** Deletes abandoned temporary files and the entries that `isObsolete` picks. Returns how many went. */
export function prune(folder: string, isObsolete: (file: CacheFile) => boolean): number {
  return cacheFiles(folder)
    .filter((file) => (file.isTemporary ? Date.now() - file.modifiedAt > ABANDONED_AFTER_MS : isObsolete(file)))
    .filter(({ path }) => removeQuietly(path)).length;
}
