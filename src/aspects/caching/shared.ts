/** Keeps results in a store that several processes share. One that fails only costs time. */
import { deserialize, serialize } from "node:v8";
import { moment, whenCommitted } from "../under-way";
import { warn, warnIfFails } from "../warnings";
import { Connection, type Store } from "./connection";
import { Flights } from "./flights";
import type { Lookup, Results } from "./lookup";
import type { CacheOptions } from "./options";
import { Versions } from "./versions";

type Settings = Pick<CacheOptions, "ttl" | "timeout" | "pause" | "onError">;

/** Processes of other releases read and write these too. */
interface Entry {
  readonly value: unknown;
  readonly expires: number;
  /** Those of its labels, if it has any. See versions.ts. */
  readonly versions?: string;
}

// JSON would turn a Date into a string and lose undefined, so that a hit differed from a miss.
const encode = (entry: Entry): string => serialize(entry).toString("base64");
const decode = (text: string): Entry => deserialize(Buffer.from(text, "base64")) as Entry;

/** An entry with versions is kept from processes that would serve it without checking them. */
const keyInStore = ({ key, labels }: Lookup): string => (labels.length > 0 ? `${key}:v` : key);

function isCurrent(entry: Entry | undefined, versions?: string): entry is Entry {
  return entry !== undefined && entry.expires > Date.now() && entry.versions === versions;
}

export class SharedResults implements Results {
  private readonly connection: Connection;
  private readonly versions: Versions;
  private readonly flights = new Flights();
  private hasWarned = false;

  constructor(
    store: Store,
    private readonly settings: Settings,
  ) {
    const { ttl = Infinity, timeout = 1000, pause = 5000 } = settings;
    this.connection = new Connection(store, timeout, pause);
    this.versions = new Versions(this.connection, ttl, (error) =>
      settings.onError ? this.report(error) : warn(error.message),
    );
  }

  find(): undefined {
    return undefined;
  }

  through(lookup: Lookup): unknown {
    if (lookup.labels.length > 0) return this.throughVersions(lookup);
    return this.share(lookup.key, lookup, async () => {
      const { entry } = (await this.read(lookup)) ?? {};
      return isCurrent(entry) ? entry.value : this.loadAndWrite(lookup);
    });
  }

  evict(labels: readonly string[]): Promise<boolean> {
    this.flights.evict(labels);
    return this.versions.evict(labels);
  }

  clear(): void {
    this.flights.clear();
  }

  private share(key: string, lookup: Lookup, start: () => Promise<unknown>): unknown {
    return lookup.transactions.length > 0 ? start() : this.flights.share(key, lookup, start);
  }

  /** Each call reads the versions for itself, so that it joins no load from before an eviction. */
  private async throughVersions(lookup: Lookup): Promise<unknown> {
    const found = this.versions.awaitsEviction(lookup.labels) ? undefined : await this.read(lookup);
    if (found && isCurrent(found.entry, found.versions.join())) return found.entry.value;

    // A transaction may read from a snapshot that is older than another process's eviction.
    const mayWrite = found && lookup.transactions.length === 0;
    const versions = mayWrite ? await this.complete(found.versions, lookup) : undefined;
    if (versions === undefined) return this.share(lookup.key, lookup, async () => lookup.load());
    return this.share(lookup.key + versions, lookup, () => this.loadAndWrite(lookup, versions));
  }

  private read(
    lookup: Lookup,
  ): Promise<{ entry?: Entry; versions: (string | undefined)[] } | undefined> {
    return this.attempt(async () => {
      const [text, ...versions] = await this.connection.get([keyInStore(lookup), ...lookup.labels]);
      return { entry: this.decodeOrReport(text), versions };
    });
  }

  private decodeOrReport(text: string | undefined): Entry | undefined {
    try {
      return text === undefined ? undefined : (decode(text) ?? undefined);
    } catch (error) {
      return void this.report(error);
    }
  }

  /** Gives a version to each label that has none. */
  private complete(
    found: (string | undefined)[],
    { labels, ttl }: Lookup,
  ): Promise<string | undefined> {
    return this.attempt(async () => {
      const versions = labels.map((label, i) => found[i] ?? this.versions.create(label, ttl));
      return (await Promise.all(versions)).join();
    });
  }

  private async loadAndWrite(lookup: Lookup, versions?: string): Promise<unknown> {
    const since = moment();
    const value = await lookup.load();
    if (!lookup.isShareable(value)) return value;

    const { ttl, transactions } = lookup;
    let text: string;
    try {
      text = encode({ value, expires: Date.now() + ttl, ...(versions && { versions }) });
    } catch (error) {
      this.report(error);
      return value;
    }
    const write = (): Promise<void> => this.connection.set(keyInStore(lookup), text, ttl);
    await whenCommitted(transactions, since, () => this.attempt(write));
    return value;
  }

  /** Gives undefined if the store fails, or is being left alone. */
  private async attempt<Answer>(question: () => Promise<Answer>): Promise<Answer | undefined> {
    if (!this.connection.mayAsk()) return undefined;
    try {
      return await question();
    } catch (error) {
      return void this.report(error);
    }
  }

  private report(error: unknown): void {
    const { settings } = this;
    if (settings.onError) {
      void warnIfFails(
        () => settings.onError?.(error),
        () => 'cache(): "onError" failed',
      );
    } else if (!this.hasWarned) {
      warn("cache() could not use its store, and ran the call", error);
      this.hasWarned = true;
    }
  }
}
