/**
 * Reads the files that the started processes write their records to, and deletes what it has read.
 */
import { closeSync, existsSync, openSync, readSync, rmSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import type { ProbeRecord } from "../../probes/records";
import { segmentPath, writersIn } from "../../probes/spool";
import { recordParser } from "./source";

const buffer = Buffer.alloc(2 ** 16);

/** The records of one thread of one process. */
class WriterReader {
  private index = 0;
  private position = 0;
  private readonly decoder = new StringDecoder();
  private readonly parse = recordParser();

  constructor(
    private readonly folder: string,
    private readonly writer: string,
  ) {}

  /** Undefined if nothing more has been written. */
  read(): ProbeRecord[] | undefined {
    const path = segmentPath(this.folder, this.writer, this.index);
    const isComplete = existsSync(segmentPath(this.folder, this.writer, this.index + 1));
    const descriptor = openSync(path, "r");
    const length = readSync(descriptor, buffer, 0, buffer.length, this.position);
    closeSync(descriptor);
    this.position += length;
    if (length > 0) return this.parse(this.decoder.write(buffer.subarray(0, length)));
    if (!isComplete) return undefined;
    rmSync(path);
    this.index++;
    this.position = 0;
    return [];
  }
}

export class SpoolReader {
  private readonly writers = new Map<string, WriterReader>();

  constructor(private readonly folder: string) {}

  /** Some of what each writer has added, oldest writer first. Undefined if there is nothing. */
  read(): ProbeRecord[] | undefined {
    const batches = writersIn(this.folder).map((name) => this.readerOf(name).read());
    return batches.some(Boolean) ? batches.flatMap((batch) => batch ?? []) : undefined;
  }

  private readerOf(name: string): WriterReader {
    const reader = this.writers.get(name) ?? new WriterReader(this.folder, name);
    this.writers.set(name, reader);
    return reader;
  }
}
