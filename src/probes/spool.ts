/**
 * The way out for a program that the command has started: files in a private folder, which the
 * command reads and deletes. A write to a file does not wait for the reader, and is not lost when
 * the process exits, crashes or is killed in the next moment.
 */
import * as fs from "node:fs";
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import { codeOf } from "../errors";
import { now, timeOf } from "./clock";
import type { Channel } from "./outbox";

const { closeSync, existsSync, openSync, readdirSync, writeSync } = fs;

const SEGMENT_BYTES = 4 * 2 ** 20;
const MAX_UNREAD_SEGMENTS = 16;
const LOOK_AGAIN_MS = 50;

/** A writer's segments count from 0. Once the next one is there, a segment is complete. */
export const segmentPath = (folder: string, writer: string, index: number): string =>
  join(folder, `${writer}.${index}`);

/** The command makes this file when it has seen enough. */
export const stopPath = (folder: string): string => join(folder, "stop");

export function writersIn(folder: string): string[] {
  const names = readdirSync(folder).flatMap((name) => /^(.+)\.\d+$/.exec(name)?.[1] ?? []);
  return [...new Set(names)].sort();
}

export class Spool implements Channel {
  /** Names sort by when their writers began. */
  private readonly writer = `${Math.round(timeOf(now()))}-${process.pid}-${threadId}`;
  private index = -1;
  private descriptor: number | undefined;
  private size = SEGMENT_BYTES;
  private wasFullAt = -Infinity;
  private isClosed = false;

  /** `onGone` is called when the folder is, or nothing more can be written to it. */
  constructor(
    private readonly folder: string,
    private readonly onGone: (error: unknown) => void,
  ) {}

  hasRoom(): boolean {
    if (this.isClosed) return false;
    if (this.size < SEGMENT_BYTES) return true;
    if (now() - this.wasFullAt < LOOK_AGAIN_MS) return false;
    const isFull = existsSync(this.pathOf(this.index + 1 - MAX_UNREAD_SEGMENTS));
    if (isFull) this.wasFullAt = now();
    return !isFull;
  }

  write(line: string): void {
    if (this.isClosed) return;
    try {
      const descriptor = this.currentSegment();
      const bytes = Buffer.from(line);
      for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
      this.size += bytes.length;
    } catch (error) {
      if (codeOf(error) === undefined) throw error;
      this.close();
      this.onGone(error);
    }
  }

  close(): void {
    this.isClosed = true;
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private pathOf(index: number): string {
    return segmentPath(this.folder, this.writer, index);
  }

  private currentSegment(): number {
    const { descriptor } = this;
    // While the reader is behind, the few records that cannot be dropped go in the last segment.
    if (descriptor !== undefined && (this.size < SEGMENT_BYTES || !this.hasRoom()))
      return descriptor;
    this.descriptor = openSync(this.pathOf(this.index + 1), "wx", 0o600);
    this.index++;
    this.size = 0;
    if (descriptor !== undefined) closeSync(descriptor);
    return this.descriptor;
  }
}
