/** A record's spans as a tree. */
import type { Span, TreeRecord } from "../../probes/records";

export interface CallNode {
  readonly span: Span;
  /** In the order that they began. */
  readonly children: CallNode[];
}

export const endOf = ({ time, ms }: Span): number => time + ms;

export function treeOf({ spans: [first, ...rest] }: TreeRecord): CallNode | undefined {
  if (!first) return undefined;
  const root: CallNode = { span: first, children: [] };
  const nodes = new Map<number | undefined, CallNode>([[first.id, root]]);
  for (const span of rest) {
    const node = { span, children: [] };
    nodes.set(span.id, node);
    // A full tree may have had no room for the parent.
    (nodes.get(span.parent) ?? root).children.push(node);
  }
  return root;
}

/** The time in which none of its children was under way. */
export function ownMsOf({ span, children }: CallNode): number {
  let own = 0;
  let aloneSince = span.time;
  for (const { span: child } of children) {
    own += Math.max(0, Math.min(child.time, endOf(span)) - aloneSince);
    aloneSince = Math.max(aloneSince, endOf(child));
  }
  return own + Math.max(0, endOf(span) - aloneSince);
}
