/**
 * Writes to a client without ever waiting for it. It goes round `socket.write`, because a write
 * that is pending keeps the process alive, even on a socket that has been unreferenced.
 */
import * as fs from "node:fs";
import type { Socket } from "node:net";
import { codeOf } from "../errors";
import { every, now } from "./clock";
import { unobserved } from "./observe";
import type { Channel } from "./outbox";

const { writevSync } = fs;

const MAX_QUEUED_BYTES = 2 ** 20;
/** Each write wakes the client, which costs more than making a record, so records are gathered. */
const PAUSE_MS = 10;
const BATCH_BYTES = 2 ** 15;
/** The most pieces that one system call takes. */
const MAX_PIECES = 1024;

export class SocketChannel implements Channel {
  private queue: Buffer[] = [];
  private queuedBytes = 0;
  private triedAt = 0;
  private isEnding = false;
  private isReaderBehind = false;
  private stopTimer: (() => void) | undefined;

  constructor(private readonly socket: Socket) {}

  hasRoom(): boolean {
    if (this.queuedBytes >= MAX_QUEUED_BYTES) this.drainIfDue();
    return this.queuedBytes < MAX_QUEUED_BYTES && !this.socket.destroyed;
  }

  write(line: string): void {
    const bytes = Buffer.from(line);
    this.queue.push(bytes);
    this.queuedBytes += bytes.length;
    this.drainIfDue();
  }

  /** Closes the socket once the client has taken what is queued. */
  end(): void {
    this.isEnding = true;
    this.drain();
  }

  /** A program that is busy runs no timers, so this looks at the time itself. */
  private drainIfDue(): void {
    const hasBatch = this.queuedBytes >= BATCH_BYTES && !this.isReaderBehind;
    if (hasBatch || now() - this.triedAt > PAUSE_MS) this.drain();
    else this.drainLater();
  }

  private drainLater(): void {
    this.stopTimer ??= every(PAUSE_MS, () => unobserved(() => this.drain()));
  }

  /** Writes as much as the system takes at once. */
  private drain(): void {
    this.triedAt = now();
    this.isReaderBehind = false;
    try {
      while (this.queue.length > 0 && !this.socket.destroyed) this.writeSome();
    } catch (error) {
      if (codeOf(error) === "EAGAIN") {
        this.isReaderBehind = true;
        return this.drainLater();
      }
      // Anything but a system error, such as a full stack, says nothing about the client.
      if (codeOf(error) === undefined) throw error;
      this.socket.destroy();
    }
    this.queue = [];
    this.queuedBytes = 0;
    this.stopTimer?.();
    this.stopTimer = undefined;
    if (this.isEnding) this.socket.destroy();
  }

  private writeSome(): void {
    const { fd } = (this.socket as unknown as { _handle: { fd: number } })._handle;
    let written = writevSync(fd, this.queue.slice(0, MAX_PIECES));
    this.queuedBytes -= written;
    let whole = 0;
    for (const piece of this.queue) {
      if (piece.length > written) {
        this.queue[whole] = piece.subarray(written);
        break;
      }
      written -= piece.length;
      whole++;
    }
    this.queue.splice(0, whole);
  }
}
