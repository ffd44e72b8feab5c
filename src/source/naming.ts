/** Works out what a function, class or object expression is called, from where it stands. */
import type * as t from "@babel/types";
import { isPlainAssignment } from "./assignments";
import { passesOnInitialValue } from "./compiled-functions";
import { isField, isTypeWrapper, keyName, memberKeyName, pathOf, textOf } from "./syntax";

export type Slot =
  /** A variable, or an export. */
  | { readonly in: "module"; readonly name: string }
  /** `Owner.prototype.name = ...`; without a name, the prototype itself. */
  | { readonly in: "prototype"; readonly owner: string; readonly name?: string }
  /** `owner.name = ...` */
  | { readonly in: "object"; readonly owner: string; readonly name: string }
  /** `this.name = ...` */
  | { readonly in: "this"; readonly name: string }
  /** A property of an object literal, or a class field. */
  | {
      readonly in: "member";
      readonly member:
        t.ObjectProperty | t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty;
      /** The class or object literal. */
      readonly container: t.Node;
    }
  /** `module.exports = ...` or `export default ...` */
  | { readonly in: "exports"; readonly isCommonJs: boolean };

export interface Naming {
  /** Innermost first: `const a = exports.b = ...` has two. */
  readonly slots: readonly Slot[];
  /** The nodes that its docblock may stand before. */
  readonly anchors: readonly t.Node[];
}

/** A computed key is named by its text, such as `[Symbol.iterator]`. */
export function displayKey(key: t.Node, computed: boolean | undefined, text: string): string {
  return keyName(key, computed) ?? `[${textOf(key, text).replace(/\s+/g, " ").slice(0, 100)}]`;
}

function slotOf(target: t.Node, text: string): Slot | undefined {
  const path =
    target.type === "MemberExpression"
      ? pathOf(target.object)?.concat(displayKey(target.property, target.computed, text))
      : pathOf(target);
  if (!path) return undefined;
  const [name, owner, above] = [...path].reverse() as [string, string?, string?];
  const written = path.join(".");
  if (written === "module.exports" || written === "exports")
    return { in: "exports", isCommonJs: true };
  if (
    owner === undefined ||
    /^(?:exports|module\.exports|globalThis|global)$/.test(path.slice(0, -1).join("."))
  )
    return { in: "module", name };
  if (name === "prototype") return { in: "prototype", owner };
  if (owner === "prototype" && above !== undefined) return { in: "prototype", owner: above, name };
  return owner === "this" ? { in: "this", name } : { in: "object", owner, name };
}

export function slotName(slot: Slot): string | undefined {
  if (slot.in === "member") return memberKeyName(slot.member);
  return slot.in === "exports" ? undefined : slot.name;
}

/** The class or object literal that lists a member. `ancestors` ends with the member's parent. */
export function containerOf(member: t.Node, ancestors: readonly t.Node[]): t.Node {
  const isInLiteral = member.type === "ObjectMethod" || member.type === "ObjectProperty";
  return ancestors.at(isInLiteral ? -1 : -2) ?? member;
}

const SAME_OBJECT = /^Object\.(?:freeze|seal|preventExtensions|assign)$/;

/** A call such as `Object.freeze(...)`, which gives back what it is given. */
export function givesSameObject(node: t.Node): boolean {
  return node.type === "CallExpression" && SAME_OBJECT.test(pathOf(node.callee)?.join(".") ?? "");
}

/** The slot of `target`, for the object in `Object.assign(target, { ... })`. */
function mergedInto(call: t.Node, argument: t.Node, text: string): Slot | undefined {
  if (call.type !== "CallExpression" || pathOf(call.callee)?.at(-1) !== "assign") return undefined;
  const [target] = call.arguments;
  return target && target !== argument ? slotOf(target, text) : undefined;
}

/** The variable or default export that `parent` declares with `value`. */
function declaredSlot(parent: t.Node, value: t.Node): Slot | undefined {
  if (parent.type === "ExportDefaultDeclaration") return { in: "exports", isCommonJs: false };
  if (parent.type === "TSExportAssignment") return { in: "exports", isCommonJs: true };
  const isInitialised = parent.type === "VariableDeclarator" && parent.init === value;
  return isInitialised && parent.id.type === "Identifier"
    ? { in: "module", name: parent.id.name }
    : undefined;
}

/** Whether a docblock above `parent` is about `child`. */
function onlySurrounds(parent: t.Node, child: t.Node): boolean {
  return (
    isTypeWrapper(parent) ||
    parent.type === "ExpressionStatement" ||
    parent.type === "ExportNamedDeclaration" ||
    (parent.type === "VariableDeclaration" && parent.declarations[0] === child)
  );
}

/** `ancestors` ends with the node's parent. */
export function namingOf(node: t.Node, ancestors: readonly t.Node[], text: string): Naming {
  const slots: Slot[] = [];
  const anchors = [node];
  const isObject = node.type === "ObjectExpression" || node.type === "ClassExpression";
  for (let i = ancestors.length - 1; ; i--) {
    const parent = ancestors[i];
    const child = ancestors[i + 1] ?? node;
    if (!parent) break;
    if (passesOnInitialValue(parent, child)) continue;

    if ((parent.type === "ObjectProperty" || isField(parent)) && parent.value === child) {
      const container = containerOf(parent, ancestors.slice(Math.max(0, i - 2), i));
      slots.push({ in: "member", member: parent, container });
      return { slots, anchors: [...anchors, parent] };
    }
    if (isObject && givesSameObject(parent)) {
      const target = mergedInto(parent, child, text);
      if (target) return { slots: [target], anchors };
    } else if (isPlainAssignment(parent) && parent.right === child) {
      const slot = slotOf(parent.left, text);
      if (slot) slots.push(slot);
    } else if (!onlySurrounds(parent, child)) {
      const slot = declaredSlot(parent, child);
      if (!slot) break;
      slots.push(slot);
    }
    anchors.push(parent);
  }
  return { slots, anchors };
}
