/** A record for each tree of calls, once all of them have ended. */
import { AsyncLocalStorage } from "node:async_hooks";
import { threadId } from "node:worker_threads";
import type { Call } from "../runtime/invocation";
import { callPreviews, placeOf, type CallPreviews } from "./call-previews";
import { now, timeOf, toMicroseconds } from "./clock";
import type { Collector } from "./collector";
import type { Outbox } from "./outbox";
import type { ErrorPreview, Place, Preview, Span } from "./records";
import { isWanted, type ProbeRequest } from "./request";

const USUAL_DEPTH = 1;
/**
 * Past this many calls a tree keeps only those that fail or are slow, and at most as many again.
 */
const FULL_TREE = 1000;
const SLOW_MS = 1;
/** In all unfinished trees together. Past it, the oldest is sent as it is. */
const MAX_HELD = 20_000;
/** A call such as `main()` may never end, and must not hide all that happens under it. */
const PATIENCE_MS = 10_000;

interface Tree {
  readonly start: number;
  readonly open: Set<Frame>;
  readonly ended: Span[];
  omitted: number;
}

interface Frame {
  readonly id: number;
  readonly place: Place;
  readonly args: Preview[] | undefined;
  readonly start: number;
  readonly tree: Tree;
  readonly parent: Frame | undefined;
}

function spanOf(
  { id, parent, place, args, start }: Frame,
  end: number,
  error?: ErrorPreview,
): Span {
  const { joinPoint, file, line } = place;
  const time = timeOf(start);
  // From the rounded ends, so that a call never seems to outlast its caller.
  const ms = toMicroseconds(timeOf(end) - time);
  return { id, parent: parent?.id, joinPoint, file, line, args, error, time, ms };
}

/**
 * A server's handlers run in the context of the call that made it listen, long after that ended.
 */
function nearestUnderWay(caller: Frame | undefined): Frame | undefined {
  let frame = caller;
  while (frame && !frame.tree.open.has(frame)) frame = frame.parent;
  return frame;
}

export class Trace implements Collector<Frame> {
  readonly context = new AsyncLocalStorage<Frame>();
  private readonly previews: CallPreviews;
  /** Oldest first. */
  private readonly trees = new Set<Tree>();
  private held = 0;
  private lastId = 0;

  constructor(
    private readonly request: ProbeRequest,
    private readonly outbox: Outbox,
  ) {
    this.previews = callPreviews(request, USUAL_DEPTH);
  }

  enter(call: Call, caller: Frame | undefined): Frame {
    if (this.held >= MAX_HELD) this.sendOldest();
    const parent = nearestUnderWay(caller);
    const tree = parent?.tree ?? { start: now(), open: new Set(), ended: [], omitted: 0 };
    const args = tree.ended.length < FULL_TREE ? this.previews.args(call) : undefined;
    const frame = { id: ++this.lastId, place: placeOf(call), args, tree, parent, start: now() };
    this.trees.add(tree);
    tree.open.add(frame);
    this.held++;
    return frame;
  }

  leave(frame: Frame, hasFailed: boolean, outcome: unknown): void {
    const end = now();
    const { tree, parent, start } = frame;
    const span = (): Span =>
      spanOf(frame, end, hasFailed ? this.previews.error(outcome) : undefined);
    const wasSentUnfinished = !tree.open.delete(frame);
    if (wasSentUnfinished) return this.offer([span()], 0);

    const room = hasFailed || end - start >= SLOW_MS ? 2 * FULL_TREE : FULL_TREE;
    if (!parent || tree.ended.length < room) {
      tree.ended.push(span());
    } else {
      tree.omitted++;
      this.held--;
    }
    if (tree.open.size === 0) this.send(tree);
  }

  tick(): void {
    for (const tree of this.trees) if (now() - tree.start > PATIENCE_MS) this.send(tree);
  }

  flush(): void {
    for (const tree of this.trees) this.send(tree);
  }

  private sendOldest(): void {
    const [oldest] = this.trees;
    if (oldest) this.send(oldest);
  }

  /** Empties the tree too, since a timer or a socket may keep one of its frames for long. */
  private send(tree: Tree): void {
    const end = now();
    const spans = tree.ended.splice(0);
    for (const frame of tree.open) spans.push({ ...spanOf(frame, end), unfinished: true });
    tree.open.clear();
    this.trees.delete(tree);
    this.held -= spans.length;
    spans.sort((a, b) => a.id - b.id);
    this.offer(spans, tree.omitted);
  }

  private offer(spans: readonly Span[], omitted: number): void {
    const longest = spans.reduce((most, { ms }) => Math.max(most, ms), 0);
    const hasFailed = spans.some(({ error }) => error !== undefined);
    if (!isWanted(this.request, longest, hasFailed)) return;
    this.outbox.offer({ type: "tree", pid: process.pid, thread: threadId, spans, omitted });
  }
}
