/**
 * TypeScript's overload signatures have no body, but their docblocks describe the implementation
 * that follows.
 */
import type * as t from "@babel/types";
import { memberKeyName } from "./syntax";

export type Overload = t.TSDeclareFunction | t.TSDeclareMethod;

function nameOf(node: Overload | t.Function): string | undefined {
  if ("key" in node) return `${"static" in node && node.static === true} ${memberKeyName(node)}`;
  return "id" in node ? node.id?.name : undefined;
}

export class Overloads {
  private latest:
    | {
        readonly name: string | undefined;
        readonly container: t.Node | undefined;
        readonly anchors: t.Node[];
      }
    | undefined;

  private anchorsBefore(node: Overload | t.Function, container: t.Node | undefined): t.Node[] {
    return this.latest && this.latest.container === container && this.latest.name === nameOf(node)
      ? this.latest.anchors
      : [];
  }

  /** `ancestors` ends with the node's parent. */
  add(node: Overload, ancestors: readonly t.Node[]): void {
    const container = containerOf(ancestors);
    const parent = ancestors.at(-1) ?? node;
    this.latest = {
      name: nameOf(node),
      container,
      anchors: [...this.anchorsBefore(node, container), parent === container ? node : parent],
    };
  }

  /** The nodes before which the signatures of this function have their docblocks. */
  anchorsOf(node: t.Function, ancestors: readonly t.Node[]): readonly t.Node[] {
    return this.latest ? this.anchorsBefore(node, containerOf(ancestors)) : [];
  }
}

function containerOf(ancestors: readonly t.Node[]): t.Node | undefined {
  return ancestors.findLast(({ type }) => !type.startsWith("Export"));
}
