/** Adds calls up by join point, so that what is sent does not grow with their number. */
import { AsyncLocalStorage } from "node:async_hooks";
import type { Call } from "../runtime/invocation";
import { placeOf } from "./call-previews";
import { now } from "./clock";
import type { Collector } from "./collector";
import { addDuration } from "./histogram";
import type { Outbox } from "./outbox";
import type { Place, Totals } from "./records";
import { isWanted, type ProbeRequest } from "./request";

/** A program that is too busy for timers sends a summary this often. */
const LONGEST_SILENCE_MS = 500;

interface Frame {
  readonly place: Place;
  readonly start: number;
  /** Dropped when the call ends, or a timer that sets itself again would keep a growing chain. */
  parent: Frame | undefined;
  hasEnded: boolean;
  /** The calls that it has led to and that are under way. */
  children: number;
  /** When it last had no such call. */
  aloneSince: number;
  ownMs: number;
}

export class Top implements Collector<Frame> {
  readonly context = new AsyncLocalStorage<Frame>();
  private readonly rows = new Map<Place, Totals>();
  private sentAt = now();
  private isEnding = false;

  constructor(
    private readonly request: ProbeRequest,
    private readonly outbox: Outbox,
  ) {}

  enter(call: Call, caller: Frame | undefined): Frame {
    const place = placeOf(call);
    const start = now();
    const parent = caller?.hasEnded ? undefined : caller;
    if (parent && parent.children++ === 0) parent.ownMs += start - parent.aloneSince;
    return { place, start, parent, hasEnded: false, children: 0, aloneSince: start, ownMs: 0 };
  }

  leave(frame: Frame, hasFailed: boolean): void {
    const end = now();
    const { parent } = frame;
    if (parent && --parent.children === 0) parent.aloneSince = end;
    if (frame.children === 0) frame.ownMs += end - frame.aloneSince;
    frame.parent = undefined;
    frame.hasEnded = true;

    const ms = end - frame.start;
    if (isWanted(this.request, ms, hasFailed)) {
      const row = this.rowOf(frame.place);
      row.calls++;
      if (hasFailed) row.errors++;
      row.totalMs += ms;
      row.ownMs += frame.ownMs;
      addDuration(row.histogram, ms);
    }
    if (this.isEnding || end - this.sentAt > LONGEST_SILENCE_MS) this.tick();
  }

  /** While the reader is behind the sums go on growing, so no call is lost. */
  tick(): void {
    this.sentAt = now();
    if (this.outbox.hasRoom()) this.send();
  }

  flush(): void {
    this.isEnding = true;
    this.send();
  }

  private send(): void {
    if (this.rows.size > 0) this.outbox.send({ type: "summary", rows: [...this.rows.values()] });
    this.rows.clear();
  }

  private rowOf(place: Place): Totals {
    let row = this.rows.get(place);
    if (!row) {
      row = { ...place, calls: 0, errors: 0, totalMs: 0, ownMs: 0, histogram: {} };
      this.rows.set(place, row);
    }
    return row;
  }
}
