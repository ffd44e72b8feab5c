/** Each tree of calls, with a bar for when each call was under way. */
import { count } from "../../plural";
import type { Span, TreeRecord } from "../../probes/records";
import { bold, cyan, dim, red, yellow } from "../terminal";
import { endOf, ownMsOf, treeOf, type CallNode } from "./call-tree";
import { callText, clockText, DURATION_WIDTH, durationText, errorText } from "./text";
import { nameOf, placeText } from "./text";
import { jsonLine, type View } from "./view";

const BAR_WIDTH = 20;
/** This many calls of one join point under one caller are shown as one line. */
const MANY = 4;
/** Deeper calls are not indented further. */
const MAX_INDENT = 90;

/** The calls that share a line. */
type Group = readonly [CallNode, ...CallNode[]];

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

function groupsOf(nodes: readonly CallNode[]): Group[] {
  const keyOf = ({ span }: CallNode): string =>
    [span.joinPoint, span.file, span.line, span.error?.message, span.unfinished].join("\0");
  const alike = new Map<string, [CallNode, ...CallNode[]]>();
  for (const node of nodes) {
    const group = alike.get(keyOf(node));
    if (group) group.push(node);
    else alike.set(keyOf(node), [node]);
  }
  return [...alike.values()]
    .flatMap((group) => (group.length >= MANY ? [group] : group.map((node): Group => [node])))
    .sort(([a], [b]) => a.span.id - b.span.id);
}

function barOf(group: Group, start: number, length: number): string {
  const cellAt = (time: number): number => ((time - start) / length) * BAR_WIDTH;
  const cells = Array<string>(BAR_WIDTH).fill(" ");
  for (const { span } of group) {
    const from = Math.min(Math.round(cellAt(span.time)), BAR_WIDTH - 1);
    const to = Math.round(cellAt(endOf(span)));
    if (to > from) cells.fill("━", from, to);
    else if (cells[from] === " ") cells[from] = "╸";
  }
  return (group[0].span.error ? red : cyan)(cells.join(""));
}

function labelOf(group: Group): string {
  const { joinPoint, args, error, unfinished } = group[0].span;
  const call =
    group.length > 1
      ? `${bold(nameOf(joinPoint))} ${yellow(`× ${group.length}`)}`
      : callText(joinPoint, args);
  if (unfinished) return `${call} ${yellow("(still running)")}`;
  return error ? `${call} ${errorText(error)}` : call;
}

function headingOf({ pid, thread }: TreeRecord, root: Span): string {
  const titles = ["total", "own"].map((title) => title.padStart(DURATION_WIDTH)).join(" ");
  const where = `in process ${pid}${thread === 0 ? "" : `, thread ${thread}`}`;
  const when = clockText(root.time).padEnd(BAR_WIDTH);
  return `${dim(`${titles}  ${when} `)} ${placeText(root)} ${dim(where)}`;
}

function linesOf(record: TreeRecord, root: CallNode): string[] {
  const start = root.span.time;
  const length = Math.max(...record.spans.map(endOf)) - start || 1;
  const lines = [headingOf(record, root.span)];
  // A stack of its own, since the calls may be nested deeper than this process could go.
  const pending = [{ group: [root] as Group, branch: "", indent: "" }];
  for (let next; (next = pending.pop());) {
    const { group, branch, indent } = next;
    const total = durationText(sum(group.map(({ span }) => span.ms)));
    const own = durationText(sum(group.map(ownMsOf)));
    lines.push(`${total} ${own}  ${barOf(group, start, length)}  ${dim(branch)}${labelOf(group)}`);
    const below = groupsOf(group.flatMap(({ children }) => children)).reverse();
    for (const [i, child] of below.entries()) {
      const deeper = (indent + (i === 0 ? "   " : "│  ")).slice(0, MAX_INDENT);
      pending.push({ group: child, branch: indent + (i === 0 ? "└─ " : "├─ "), indent: deeper });
    }
  }
  const omitted = dim(`The tree had no room for ${count(record.omitted, "more quick call")}.`);
  return [...lines, ...(record.omitted > 0 ? [omitted] : []), ""];
}

function jsonOf(node: CallNode): object {
  const { joinPoint, file, line, args, error, ms, time, unfinished } = node.span;
  const ownMs = Number(ownMsOf(node).toFixed(3));
  const children = node.children.map(jsonOf);
  return { joinPoint, file, line, args, error, ms, ownMs, time, unfinished, children };
}

function jsonLinesOf({ pid, omitted }: TreeRecord, root: CallNode): string[] {
  return [jsonLine({ ...jsonOf(root), pid, omitted: omitted || undefined })];
}

export function traceView(asJson: boolean): View {
  return {
    add(record) {
      if (record.type !== "tree") return [];
      const root = treeOf(record);
      return root ? (asJson ? jsonLinesOf : linesOf)(record, root) : [];
    },
  };
}
