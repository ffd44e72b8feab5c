/**
 * Eviction across processes, with nothing but `get` and `set`.
 *
 * Each label has a random version in the store. A result is stored with the versions that its
 * labels had before it was loaded, and counts only while they still have them. So to write a new
 * version is to evict, even a result that is still being loaded. A version that has expired or
 * been dropped matches nothing, which costs a load and never brings back an evicted result.
 */
import { randomUUID } from "node:crypto";
import { messageOf } from "../warnings";
import type { Connection } from "./connection";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
/** How many evictions are sent together when a store comes back. */
const BATCH = 100;

/** A version has to outlast the results that are stored with it. */
const lifeFor = (ttl: number): number => 2 * ttl + MINUTE;

export class Versions {
  /** Labels whose eviction has not reached the store, each with a token of its latest request. */
  private readonly undelivered = new Map<string, object>();
  private readonly creating = new Map<string, Promise<string>>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly ttl: number,
    private readonly report: (error: Error) => void,
  ) {}

  /** While this holds, the store has results that this process knows to be out of date. */
  awaitsEviction(labels: readonly string[]): boolean {
    return labels.some((label) => this.undelivered.has(label));
  }

  /** Gives a label its first version. Concurrent loads share it, or each would evict the others. */
  create(label: string, ttl: number): Promise<string> {
    const shared = this.creating.get(label);
    if (shared) return shared;

    const version = randomUUID();
    const created = this.connection
      .set(label, version, lifeFor(ttl))
      .then(() => version)
      .finally(() => this.creating.delete(label));
    this.creating.set(label, created);
    return created;
  }

  /** Gives whether the store has it. If not, that is reported, and it is sent until it arrives. */
  async evict(labels: readonly string[]): Promise<boolean> {
    for (const label of labels) this.undelivered.set(label, {});
    try {
      if (!this.connection.mayAsk()) throw new Error("The store is failing.");
      await this.deliver(labels);
      return true;
    } catch (cause) {
      this.retryLater();
      const message =
        "cache() could not evict from its store, so other processes may serve old results. " +
        `It will try again while this process runs. ${messageOf(cause)}`;
      this.report(Object.assign(new Error(message, { cause }), { code: "ERR_EVICTION_DELAYED" }));
      return false;
    }
  }

  private async deliver(labels: readonly string[]): Promise<void> {
    await Promise.all(
      labels.map(async (label) => {
        const request = this.undelivered.get(label);
        await this.replace(label);
        if (this.undelivered.get(label) === request) this.undelivered.delete(label);
      }),
    );
  }

  /** Reads the version back, since a store can be set up to hide that a write failed. */
  private async replace(label: string): Promise<void> {
    const first = await this.writeAndRead(label);
    if (first.isOurs) return;
    // If the version has changed again, others are evicting too, and theirs serves as well.
    const second = await this.writeAndRead(label);
    const hasChanged = first.found && second.found && second.found !== first.found;
    if (!second.isOurs && !hasChanged) throw new Error("The store did not keep a write.");
  }

  private async writeAndRead(label: string): Promise<{ found?: string; isOurs: boolean }> {
    const version = randomUUID();
    // Nobody may ever ask for this label, so it is not left there for good.
    await this.connection.set(label, version, lifeFor(Math.min(this.ttl, DAY)));
    const [found] = await this.connection.get([label]);
    return { found, isOurs: found === version };
  }

  private retryLater(): void {
    this.timer ??= setTimeout(() => void this.retry(), this.connection.pause).unref();
  }

  private async retry(): Promise<void> {
    const labels = [...this.undelivered.keys()];
    try {
      // The first goes alone, so that little piles up in the client of a store that is still down.
      await this.deliver(labels.splice(0, 1));
      while (labels.length > 0) await this.deliver(labels.splice(0, BATCH));
    } catch {
      // Each of these evictions was reported when it first failed.
    }
    this.timer = undefined;
    if (this.undelivered.size > 0) this.retryLater();
  }
}
