/** As much scope analysis as a compiler's regular output needs. */
import type { CallExpression, Node, Program } from "@babel/types";
import { walk } from "./walk";

export interface Outline {
  parents: Map<Node, Node>;
  /** Calls that may be of a compiler's helpers, in source order. */
  calls: CallExpression[];
  /** For each block its variables, with the class, array or decorator that each is given. */
  declared: Map<Node, Map<string, Node | undefined>>;
}

export function nameOf(node: Node | null | undefined): string | undefined {
  return node?.type === "Identifier" ? node.name : undefined;
}

/**
 * Sees through `tslib_1.__decorate`, `(0, tslib_1.__decorate)`, a bundler's `__decorate$1` and
 * SWC's `_ts_decorate._`.
 */
export function helperName(node: Node): string | undefined {
  if (node.type !== "CallExpression") return undefined;
  let callee: Node | undefined = node.callee;
  if (callee.type === "SequenceExpression") callee = callee.expressions.at(-1);
  if (callee?.type === "MemberExpression") {
    callee = nameOf(callee.property) === "_" ? callee.object : callee.property;
  }
  return nameOf(callee)?.replace(/\$?\d+$/, "");
}

export function classIn(node: Node | null | undefined): Node | undefined {
  if (node?.type === "AssignmentExpression") return classIn(node.right);
  if (node?.type === "SequenceExpression") return node.expressions.map(classIn).find(Boolean);
  return node?.type === "ClassExpression" || node?.type === "ClassDeclaration" ? node : undefined;
}

/** Innermost first. */
export function blocksAround(node: Node, { parents }: Outline): Node[] {
  const blocks: Node[] = [];
  for (let outer = parents.get(node); outer; outer = parents.get(outer)) {
    if (/^(?:Program|BlockStatement|StaticBlock)$/.test(outer.type)) blocks.push(outer);
  }
  return blocks;
}

function variablesWith(name: string, at: Node, outline: Outline) {
  const scopes = blocksAround(at, outline).map((block) => outline.declared.get(block));
  return scopes.find((variables) => variables?.has(name));
}

/** What a variable was given. */
export function valueAt(reference: Node | undefined, outline: Outline): Node | undefined {
  if (reference?.type !== "Identifier") return undefined;
  return variablesWith(reference.name, reference, outline)?.get(reference.name);
}

/** The class that a name stands for, or `this` in a static block. */
export function classAt(reference: Node | undefined, outline: Outline): Node | undefined {
  if (reference?.type !== "ThisExpression") return classIn(valueAt(reference, outline));
  const block = blocksAround(reference, outline).find(({ type }) => type === "StaticBlock");
  const body = block && outline.parents.get(block);
  return body && outline.parents.get(body);
}

function worthKeeping(name: string, value: Node | null | undefined): Node | undefined {
  // SWC keeps each standard decorator in a variable of its own.
  if (value?.type === "ArrayExpression" || /^_dec\d*$/.test(name)) return value ?? undefined;
  return classIn(value);
}

function declare(name: string, value: Node | null | undefined, at: Node, outline: Outline): void {
  const [block] = blocksAround(at, outline);
  if (!block) return;
  const variables = outline.declared.get(block) ?? new Map<string, Node | undefined>();
  outline.declared.set(block, variables.set(name, worthKeeping(name, value)));
}

export function outlineOf(program: Program): Outline {
  const outline: Outline = { parents: new Map(), calls: [], declared: new Map() };
  walk(program, (node, parent) => {
    if (parent) outline.parents.set(node, parent);
    if (node.type === "CallExpression" && helperName(node)?.startsWith("_")) {
      outline.calls.push(node);
    } else if (node.type === "ClassDeclaration" && node.id) {
      declare(node.id.name, node, node, outline);
    } else if (node.type === "VariableDeclarator" && node.id.type === "Identifier") {
      declare(node.id.name, node.init, node, outline);
    } else if (node.type === "AssignmentExpression" && node.left.type === "Identifier") {
      const { left, right } = node;
      outline.parents.set(right, node);
      const isThis = right.type === "ThisExpression";
      const value = isThis ? classAt(right, outline) : worthKeeping(left.name, right);
      if (value) variablesWith(left.name, node, outline)?.set(left.name, value);
    }
  });
  return outline;
}
