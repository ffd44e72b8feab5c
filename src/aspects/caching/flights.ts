/** Lets concurrent calls share one load, until an eviction makes that load out of date. */
import { hasExtras, isPromise, observe } from "../results";
import type { Lookup } from "./lookup";

interface Flight {
  readonly labels: readonly string[];
  readonly promise: Promise<unknown>;
}

function join({ promise }: Flight, lookup: Lookup): unknown {
  if (hasExtras(promise)) return promise;
  return promise.then((value) => (lookup.isShareable(value) ? value : lookup.load()));
}

export class Flights {
  private readonly flights = new Map<string, Flight>();
  private evictions = 0;

  /** `keep` gets the result, unless it failed, cannot be shared or was evicted on the way. */
  share(
    key: string,
    lookup: Lookup,
    start: () => unknown,
    keep?: (result: unknown) => void,
  ): unknown {
    const earlier = this.flights.get(key);
    if (earlier) return join(earlier, lookup);

    const { evictions } = this;
    const result = start();
    if (evictions !== this.evictions) return result;
    if (!isPromise(result)) {
      if (lookup.isShareable(result)) keep?.(result);
      return result;
    }

    const land = (): boolean => this.flights.get(key) === flight && this.flights.delete(key);
    const onValue = (value: unknown): void => {
      if (land() && lookup.isShareable(value)) keep?.(promise);
    };
    const promise = observe(() => result, onValue, land) as Promise<unknown>;
    const flight: Flight = { labels: lookup.labels, promise };
    this.flights.set(key, flight);
    return promise;
  }

  evict(labels: readonly string[]): void {
    this.evictions++;
    for (const [key, flight] of this.flights)
      if (flight.labels.some((label) => labels.includes(label))) this.flights.delete(key);
  }

  clear(): void {
    this.evictions++;
    this.flights.clear();
  }
}
