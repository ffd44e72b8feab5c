/**
 * Trees in the Trace Event Format, which Perfetto opens. The events of one
 * thread have to nest, so calls that overlap are given lanes, which it shows as threads.
 */
import type { Observation, Span, TreeRecord } from "../../probes/records";
import { endOf, treeOf, type CallNode } from "./call-tree";
import { nameOf } from "./text";
import { jsonLine, type View } from "./view";

const OPENING = '{"displayTimeUnit":"ms","traceEvents":[';

/** A place for calls, one after another: a whole lane, or what lies under one call in it. */
interface Slot {
  readonly lane: number;
  readonly until: number;
  freeFrom: number;
}

class ChromeView implements View {
  private readonly lanesByPid = new Map<number, Slot[]>();
  /** Each is written last, unless the call turns out to end. */
  private readonly unfinished = new Map<string, object>();
  private events: object[] = [];
  private hasOpened = false;

  /** Times count from `origin`, so that their microseconds are whole and exact. */
  constructor(private readonly origin: number) {}

  add(record: Observation): string[] {
    if (record.type !== "tree") return [];
    const root = treeOf(record);
    const pending: [CallNode, Slot?][] = root ? [[root]] : [];
    // The list grows as it is read.
    for (const [{ span, children }, underParent] of pending) {
      const lane = this.place(record.pid, span, underParent);
      this.addEvent(record, span, lane);
      const [freeFrom, until] = this.boundsOf(span);
      const slot = { lane, freeFrom, until };
      for (const child of children) pending.push([child, slot]);
    }
    return this.takeLines();
  }

  end(): string[] {
    this.events = [...this.unfinished.values()];
    const lines = this.takeLines();
    return [...(this.hasOpened ? lines : [OPENING]), "]}"];
  }

  private boundsOf(span: Span): [start: number, end: number] {
    const microseconds = (time: number): number => Math.round((time - this.origin) * 1000);
    return [microseconds(span.time), microseconds(endOf(span))];
  }

  private place(pid: number, span: Span, underParent: Slot | undefined): number {
    const [start, end] = this.boundsOf(span);
    const fits = (slot: Slot): boolean => start >= slot.freeFrom && end <= slot.until;
    const lanes = this.lanesByPid.get(pid) ?? [];
    this.lanesByPid.set(pid, lanes);
    const candidates = underParent && fits(underParent) ? [underParent] : lanes;
    const slot = candidates.find(fits) ?? this.addLane(pid, lanes);
    slot.freeFrom = end;
    return slot.lane;
  }

  private addLane(pid: number, lanes: Slot[]): Slot {
    const slot = { lane: lanes.length + 1, freeFrom: -Infinity, until: Infinity };
    lanes.push(slot);
    this.events.push({ ph: "M", name: "thread_name", pid, tid: slot.lane, args: { name: "Lane" } });
    return slot;
  }

  private addEvent({ pid, thread }: TreeRecord, span: Span, tid: number): void {
    const { id, joinPoint, file, line, args, error, unfinished } = span;
    const [ts, end] = this.boundsOf(span);
    const details = { joinPoint, file, line, args, error, unfinished };
    const name = nameOf(joinPoint);
    const event = { ph: "X", cat: "weft", name, pid, tid, ts, dur: end - ts, args: details };
    const key = `${pid} ${thread} ${id}`;
    this.unfinished.delete(key);
    if (unfinished) this.unfinished.set(key, event);
    else this.events.push(event);
  }

  /** A comma starts its line, since it is not known whether another line will follow. */
  private takeLines(): string[] {
    return this.events.splice(0).flatMap((event) => {
      const isFirst = !this.hasOpened;
      this.hasOpened = true;
      return isFirst ? [OPENING, jsonLine(event)] : [`,${jsonLine(event)}`];
    });
  }
}

export const chromeView = (origin: number): View => new ChromeView(origin);
