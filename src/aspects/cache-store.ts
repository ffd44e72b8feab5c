/** Keeps results in a store that several processes share. */
import { deserialize, serialize } from "node:v8";

/** A Keyv instance, or one of its storage adapters. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
}

interface Entry {
  readonly value: unknown;
  readonly expires: number;
}

/** A store that fails only costs time: the failure is reported, and the call runs. */
export async function readThrough(
  store: Store,
  key: string,
  ttl: number,
  work: () => unknown,
  report: (error: unknown) => void,
): Promise<unknown> {
  try {
    const text = await store.get(key);
    const entry =
      typeof text === "string" ? (deserialize(Buffer.from(text, "base64")) as Entry) : undefined;
    if (entry && entry.expires > Date.now()) return entry.value;
  } catch (error) {
    report(error);
  }
  const value = await work();
  try {
    // JSON would turn a Date into a string and lose undefined, so that a hit differed from a miss.
    const text = serialize({ value, expires: Date.now() + ttl } satisfies Entry).toString("base64");
    await store.set(key, text, ttl === Infinity ? undefined : Math.ceil(ttl));
  } catch (error) {
    report(error);
  }
  return value;
}
