/** The way out of the program for records. It drops and counts what it has no room for. */
import type { ProbeRecord } from "./records";

const { stringify } = JSON;

/** Neither method may wait for the reader, or keep the process alive. */
export interface Channel {
  hasRoom(): boolean;
  write(line: string): void;
}

export class Outbox {
  private lost = 0;

  constructor(private readonly channel: Channel) {}

  hasRoom(): boolean {
    return this.channel.hasRoom();
  }

  readonly noteLoss = (): void => void this.lost++;

  /** Sends the record if there is room. */
  offer(record: ProbeRecord): void {
    if (!this.hasRoom()) return this.noteLoss();
    this.reportLosses();
    this.send(record);
  }

  /** For the few records that must not be dropped. */
  send(record: ProbeRecord): void {
    this.channel.write(`${stringify(record)}\n`);
  }

  reportLosses(): void {
    if (this.lost > 0) this.send({ type: "lost", count: this.lost });
    this.lost = 0;
  }
}
