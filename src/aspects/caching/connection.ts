/** Asks a store in a way that always ends, and that fails when the store did. */

/** A Keyv instance, or anything with its `get` and `set`. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
}

interface Emitted {
  count: number;
  last?: unknown;
}

/** A store that refuses writes still answers reads, so one failure is no reason to stop asking. */
const FAILURES_BEFORE_PAUSE = 3;

const emittedByStore = new WeakMap<Store, Emitted>();

/** Keyv emits its failures, and then answers as if for a miss or a write that went well. */
function errorsEmittedBy(store: Store): Emitted {
  const known = emittedByStore.get(store);
  if (known) return known;

  const emitted: Emitted = { count: 0 };
  emittedByStore.set(store, emitted);
  (store as Partial<NodeJS.EventEmitter>).on?.("error", (error: unknown) => {
    emitted.count++;
    emitted.last = error;
  });
  return emitted;
}

export class Connection {
  private readonly emitted: Emitted;
  private failures = 0;
  private pausedUntil = 0;

  constructor(
    private readonly store: Store,
    private readonly timeout: number,
    readonly pause: number,
  ) {
    this.emitted = errorsEmittedBy(store);
  }

  /** After a pause one caller is let through, to find out for the others. */
  mayAsk(): boolean {
    if (this.failures < FAILURES_BEFORE_PAUSE) return true;
    if (performance.now() < this.pausedUntil) return false;
    this.pausedUntil = performance.now() + this.timeout + this.pause;
    return true;
  }

  /** Gives undefined for a key that has no text. */
  get(keys: readonly string[]): Promise<(string | undefined)[]> {
    return this.ask(async () => {
      const { count } = this.emitted;
      const answers = await Promise.all(keys.map(async (key) => this.store.get(key)));
      const texts = answers.map((answer) => (typeof answer === "string" ? answer : undefined));
      if (this.emitted.count !== count && texts.includes(undefined)) throw this.emitted.last;
      return texts;
    });
  }

  set(key: string, text: string, ttl: number): Promise<void> {
    return this.ask(async () => {
      const { count } = this.emitted;
      const answer = await this.store.set(key, text, ttl === Infinity ? undefined : Math.ceil(ttl));
      if (this.emitted.count !== count) throw this.emitted.last;
      if (answer === false) throw new Error("The store refused a write.");
    });
  }

  private async ask<Answer>(question: () => Promise<Answer>): Promise<Answer> {
    const { count } = this.emitted;
    let timer;
    const timedOut = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(this.timeOut(count)), this.timeout);
    });
    try {
      const answer = await Promise.race([question(), timedOut]);
      this.failures = 0;
      return answer;
    } catch (error) {
      this.failures++;
      this.pausedUntil = performance.now() + this.pause;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private timeOut(emittedBefore: number): Error {
    // Unlike a refusal, every time-out holds up a call.
    this.failures = FAILURES_BEFORE_PAUSE;
    const options = this.emitted.count > emittedBefore ? { cause: this.emitted.last } : undefined;
    const error = new Error(`The store did not answer in ${this.timeout} ms.`, options);
    return Object.assign(error, { code: "ERR_STORE_TIMEOUT" });
  }
}
