/** Where records come from: a process that was attached to, or those that were started. */
import type { ProbeRecord } from "../../probes/records";

export interface Source {
  /** In batches, as they arrive. Reading slowly makes the program drop records, and never wait. */
  readonly records: AsyncIterable<readonly ProbeRecord[]>;
  /** Ends the probe. `records` ends after those that it had already made. */
  stop(): void;
  /** Call it after the last record, with how many were shown. Gives the exit status. */
  finish(shown: number): Promise<number>;
}

/** Takes a stream's text in pieces, and gives the records that each piece completes. */
export function recordParser(): (text: string) => ProbeRecord[] {
  let partial = "";
  return (text) => {
    const lines = (partial + text).split("\n");
    partial = lines.pop() ?? "";
    return lines.map((line) => {
      try {
        return JSON.parse(line) as ProbeRecord;
      } catch {
        // A write was cut short, as on a full disk.
        return { type: "lost", count: 1 };
      }
    });
  };
}
