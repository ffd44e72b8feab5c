/** Where processes listen: a socket named for each, in a folder that only their user can enter. */
import { lstatSync, mkdirSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { codeOf, WeftError } from "../errors";

/** The least that systems allow. Node would cut a longer path short, and listen somewhere else. */
const MAX_PATH_BYTES = 103;
const SOCKET_NAME = /^(\d+)\.sock$/;
const REMEDY = "or set TMPDIR to another folder for both the program and the command";

function currentUser(): number {
  const user = process.geteuid?.();
  if (user !== undefined) return user;
  throw new WeftError('Attaching needs Unix sockets. Start the program after "--" instead.');
}

export const socketFolder = (): string => join(tmpdir(), `weft-${currentUser()}`);

export function socketPathOf(pid: number): string {
  const path = join(socketFolder(), `${pid}.sock`);
  if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return path;
  throw new WeftError(`${path}: this is too long for a socket. Set TMPDIR to a shorter path.`);
}

/** Whether the folder is there. Throws if someone else could have put a socket in it. */
export function hasSocketFolder(): boolean {
  const folder = socketFolder();
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  if (!stats) return false;
  if (stats.isDirectory() && stats.uid === currentUser() && (stats.mode & 0o077) === 0) return true;
  throw new WeftError(
    `${folder}: this has to be a folder that only this user can enter. Remove it, ${REMEDY}.`,
  );
}

export function makeSocketFolder(): void {
  try {
    mkdirSync(socketFolder(), { mode: 0o700 });
  } catch (error) {
    if (codeOf(error) !== "EEXIST") {
      throw new WeftError(
        `${socketFolder()}: cannot make this folder (${codeOf(error)}). Allow that, ${REMEDY}.`,
      );
    }
  }
  hasSocketFolder();
}

/** A process that was killed has left its socket behind, and is among these. */
export function pidsWithSockets(): number[] {
  const names = hasSocketFolder() ? readdirSync(socketFolder()) : [];
  const pids = names.flatMap((name) => SOCKET_NAME.exec(name)?.[1] ?? []).map(Number);
  return pids.sort((a, b) => a - b);
}
