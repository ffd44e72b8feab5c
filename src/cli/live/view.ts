/** A view turns records into lines. It writes nothing itself. */
import type { Observation } from "../../probes/records";
import { printable } from "../terminal";

export interface View {
  add(record: Observation): string[];
  /** The lines that follow the last record. */
  end?(): string[];
}

/** JSON leaves some characters as they are that would steer a terminal. */
export const jsonLine = (value: unknown): string => printable(JSON.stringify(value));
