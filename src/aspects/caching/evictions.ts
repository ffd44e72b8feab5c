/**
 * Holds an eviction back until its transaction commits. Before that, others would reload old data.
 */
import { transactionsUnderWay, type UnderWay } from "../under-way";
import type { Lookup, Results } from "./lookup";

export class Evictions {
  private readonly heldBack = new WeakMap<UnderWay, Set<string>>();

  constructor(private readonly results: Results) {}

  /** `transactions` are those that the write was part of. */
  request(
    labels: readonly string[],
    transactions = transactionsUnderWay(),
  ): Promise<boolean> | true {
    const open = transactions.filter(({ ending }) => ending === undefined);
    if (open.length === 0) return this.results.evict(labels);

    for (const transaction of open) {
      const held = this.heldBack.get(transaction.outermost) ?? new Set();
      this.heldBack.set(transaction.outermost, held);
      for (const label of labels) held.add(label);
      transaction.onEnd((ending) => ending !== "rolledBack" && this.results.evict(labels));
    }
    return true;
  }

  /** A transaction must see its own writes, while everyone else still gets the old result. */
  areHeldBackFor({ transactions, labels }: Lookup): boolean {
    return transactions.some(({ outermost }) => {
      const held = this.heldBack.get(outermost);
      return held && labels.some((label) => held.has(label));
    });
  }
}
