/** Keeps results in this process. */
import { ifSharedRollsBack, moment, whenCommitted, type UnderWay } from "../under-way";
import { Flights } from "./flights";
import type { Hit, Lookup, Results } from "./lookup";
import { Memory, type Kept } from "./memory";

/** What one transaction has loaded, which nobody else may see yet. */
interface PrivateResults {
  readonly memory: Memory;
  readonly flights: Flights;
}

function entryFor({ labels, ttl }: Lookup, result: unknown): Kept {
  return { result, labels, expires: Date.now() + ttl };
}

export class LocalResults implements Results {
  private readonly memory: Memory;
  private readonly flights = new Flights();
  private byTransaction = new WeakMap<UnderWay, PrivateResults>();
  private lastEviction = 0;

  constructor(private readonly max: number) {
    this.memory = new Memory(max);
  }

  find(key: string): Hit | undefined {
    return this.memory.find(key);
  }

  through(lookup: Lookup): unknown {
    const hit = this.memory.find(lookup.key);
    if (hit) return hit.result;
    const [innermost] = lookup.transactions;
    if (innermost) return this.loadPrivately(lookup, innermost);

    const since = moment();
    return this.flights.share(lookup.key, lookup, lookup.load, (result) => {
      this.memory.keep(lookup.key, entryFor(lookup, result));
      ifSharedRollsBack(since, () => this.memory.forget(lookup.key));
    });
  }

  evict(labels: readonly string[]): true {
    this.memory.evict(labels);
    this.flights.evict(labels);
    this.noteEviction();
    return true;
  }

  clear(): void {
    this.memory.clear();
    this.flights.clear();
    this.noteEviction();
  }

  private loadPrivately(lookup: Lookup, transaction: UnderWay): unknown {
    const own = this.byTransaction.get(transaction) ?? {
      memory: new Memory(this.max),
      flights: new Flights(),
    };
    this.byTransaction.set(transaction, own);
    const hit = own.memory.find(lookup.key);
    if (hit) return hit.result;

    const since = moment();
    // A transaction may read from a snapshot that is as old as itself.
    const snapshot = Math.min(...lookup.transactions.map(({ startedAt }) => startedAt));
    return own.flights.share(lookup.key, lookup, lookup.load, (result) => {
      const entry = entryFor(lookup, result);
      own.memory.keep(lookup.key, entry);
      whenCommitted(lookup.transactions, since, () => {
        if (this.lastEviction < snapshot) this.memory.keep(lookup.key, entry);
      });
    });
  }

  /** Results that wait for a commit are not searched by label: any eviction drops them all. */
  private noteEviction(): void {
    this.lastEviction = moment();
    this.byTransaction = new WeakMap();
  }
}
