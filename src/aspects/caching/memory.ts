/** A bounded map of results, which expire and can be evicted by label. */
import type { Hit } from "./lookup";

export interface Kept extends Hit {
  readonly labels: readonly string[];
  readonly expires: number;
}

export class Memory {
  /** In order of use, oldest first. */
  private readonly kept = new Map<string, Kept>();
  private readonly keysByLabel = new Map<string, Set<string>>();
  private newest: string | undefined;

  constructor(private readonly max: number) {}

  find(key: string): Kept | undefined {
    const entry = this.kept.get(key);
    if (!entry) return undefined;
    if (entry.expires <= Date.now()) return void this.forget(key);
    if (key !== this.newest) {
      this.kept.delete(key);
      this.kept.set(key, entry);
      this.newest = key;
    }
    return entry;
  }

  keep(key: string, entry: Kept): void {
    this.forget(key);
    this.kept.set(key, entry);
    this.newest = key;
    for (const label of entry.labels) {
      const keys = this.keysByLabel.get(label) ?? new Set();
      this.keysByLabel.set(label, keys.add(key));
    }
    if (this.kept.size <= this.max) return;
    const [oldest = key] = this.kept.keys();
    this.forget(oldest);
  }

  evict(labels: readonly string[]): void {
    for (const label of labels) this.keysByLabel.get(label)?.forEach((key) => this.forget(key));
  }

  clear(): void {
    this.kept.clear();
    this.keysByLabel.clear();
  }

  forget(key: string): void {
    for (const label of this.kept.get(key)?.labels ?? []) {
      const keys = this.keysByLabel.get(label);
      keys?.delete(key);
      if (keys?.size === 0) this.keysByLabel.delete(label);
    }
    this.kept.delete(key);
  }
}
