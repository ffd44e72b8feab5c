/** Lets one caller in at a time, in order of arrival. */
export class Turns {
  isTaken = false;
  private readonly waiting: (() => void)[] = [];

  /** Gives a promise only if the caller has to wait. */
  take(): Promise<void> | undefined {
    if (this.isTaken) return new Promise((resolve) => this.waiting.push(resolve));
    this.isTaken = true;
    return undefined;
  }

  release(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.isTaken = false;
  }
}
