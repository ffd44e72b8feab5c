/** A list, in order of addition, that does not keep its items alive. */
export class WeakList<T extends object> {
  private references: WeakRef<T>[] = [];
  private sweepAt = 64;

  add(item: T): void {
    if (this.references.length >= this.sweepAt) {
      this.references = this.references.filter((reference) => reference.deref() !== undefined);
      this.sweepAt = 64 + 2 * this.references.length;
    }
    this.references.push(new WeakRef(item));
  }

  items(): T[] {
    return this.references
      .map((reference) => reference.deref())
      .filter((item) => item !== undefined);
  }
}
