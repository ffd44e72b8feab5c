/**
 * Writes to a client without ever waiting for it. It goes round `socket.write`, because a write that
 * is pending keeps the process alive, even on a socket that has been unreferenced.
 */
import * as fs from "node:fs";
import type { Socket } from "node:net";
import { codeOf } from "../errors";
import { every, now } from "./clock";
import { unobserved } from "./observe";
import type { Channel } from "./outbox";

const { writevSync } = fs;

const MAX_QUEUED_BYTES = 2 ** 20;
const RETRY_MS = 10;
/** The most pieces that one system call takes. */
const MAX_PIECES = 1024;

export class SocketChannel implements Channel {
  private queue: Buffer[] = [];
  private queuedBytes = 0;
  private triedAt = 0;
  private isEnding = false;
  private stopRetrying: (() => void) | undefined;

  constructor(private readonly socket: Socket) {}

  hasRoom(): boolean {
    // A program that is busy runs no timers.
    if (this.queuedBytes > 0 && now() - this.triedAt > RETRY_MS) this.drain();
    return this.queuedBytes < MAX_QUEUED_BYTES && !this.socket.destroyed;
  }

  write(line: string): void {
    const bytes = Buffer.from(line);
    const isReaderBehind = this.queuedBytes > 0;
    this.queue.push(bytes);
    this.queuedBytes += bytes.length;
    if (!isReaderBehind) this.drain();
  }

  /** Closes the socket once the client has taken what is queued. */
  end(): void {
    this.isEnding = true;
    this.drain();
  }

  /** Writes as much as the system takes at once. */
  drain(): void {
    this.triedAt = now();
    try {
      while (this.queue.length > 0 && !this.socket.destroyed) this.writeSome();
    } catch (error) {
      if (codeOf(error) === "EAGAIN") {
        this.stopRetrying ??= every(RETRY_MS, () => unobserved(() => this.drain()));
        return;
      }
      // Anything but a system error, such as a full stack, says nothing about the client.
      if (codeOf(error) === undefined) throw error;
      this.socket.destroy();
    }
    this.queue = [];
    this.queuedBytes = 0;
    this.stopRetrying?.();
    this.stopRetrying = undefined;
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
