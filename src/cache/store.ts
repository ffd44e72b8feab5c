/**
 * The cache's folder. A source has one entry, which its next version replaces, so entries do not
 * pile up.
 */
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { randomBytes } from "node:crypto";
import { dirname, sep } from "node:path";
import { codeOf } from "../errors";
import { digest } from "./digest";
import { decodeEntry, encodeEntry, type Entry } from "./entry";

export type Miss = "missing" | "damaged" | "stale" | "unreadable";

const MAX_ATTEMPTS = 10;

/** What Windows says while another process, such as a virus scanner, has either file open. */
const IN_USE = ["EPERM", "EACCES", "EBUSY"];
const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320];

function renamePatiently(from: string, to: string): void {
  for (const pause of PAUSES_MS) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!IN_USE.includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

export class Store {
  /** Without a `fileMode`, entries get 0644 less the umask. */
  constructor(
    readonly folder: string,
    private readonly fileMode: number | undefined,
  ) {}

  pathOf(name: string): string {
    return `${this.folder}${sep}${digest(name)}.weft`;
  }

  read(name: string): Entry | Miss {
    let text;
    try {
      // Node reads text in one native call, and bytes in several.
      text = readFileSync(this.pathOf(name), "utf8");
    } catch (error) {
      return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR" ? "missing" : "unreadable";
    }
    return decodeEntry(text);
  }

  /**
   * Writes by rename, so that no process sees half an entry. Throws what the file system throws.
   */
  write(name: string, entry: Entry): void {
    const path = this.pathOf(name);
    const text = encodeEntry(entry);
    for (let attempt = 1; ; attempt++) {
      const temporary = `${path}.${randomBytes(6).toString("hex")}.tmp`;
      try {
        if (attempt > 1) this.makeFolder();
        writeFileSync(temporary, text, { mode: this.fileMode ?? 0o644, flag: "wx" });
        if (this.fileMode !== undefined) chmodSync(temporary, this.fileMode);
        renamePatiently(temporary, path);
        return;
      } catch (error) {
        removeQuietly(temporary);
        // The folder is not there yet, or someone has just deleted it.
        if (codeOf(error) !== "ENOENT" || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }

  /**
   * Whoever `fileMode` lets use the entries has to get past the folders made for them, whatever the
   * umask.
   */
  private makeFolder(): void {
    const first = mkdirSync(this.folder, { recursive: true });
    if (first === undefined || this.fileMode === undefined || process.platform === "win32") return;
    const entering = (this.fileMode & 0o444) | ((this.fileMode & 0o444) >> 2);
    for (let folder = this.folder; folder.length >= first.length; folder = dirname(folder)) {
      chmodSync(
        folder,
        statSync(folder).mode | entering | (folder === this.folder ? this.fileMode & 0o222 : 0),
      );
    }
  }
}

/** For files whose loss or survival changes no result. Returns whether the file is gone. */
export function removeQuietly(path: string): boolean {
  try {
    rmSync(path, { force: true });
    return true;
  } catch {
    return false;
  }
}
