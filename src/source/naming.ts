/** Works out what a function, class or object expression is called, from where it stands. */
import type * as t from "@babel/types";
import { passesOnInitialValue } from "./compiled-functions";
import { isField, isTypeWrapper, keyName, pathOf } from "./syntax";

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
      readonly holder: t.Node;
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
  return (
    keyName(key, computed) ??
    `[${text.slice(key.start!, key.end!).replace(/\s+/g, " ").slice(0, 100)}]`
  );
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

/** `ancestors` ends with the node's parent. */
export function namingOf(node: t.Node, ancestors: readonly t.Node[], text: string): Naming {
  const slots: Slot[] = [];
  const anchors = [node];
  let child = node;
  for (let i = ancestors.length - 1; i >= 0; child = ancestors[i--]!) {
    const parent = ancestors[i]!;
    if (
      parent.type === "AssignmentExpression" &&
      parent.right === child &&
      /^(?:\|\||\?\?)?=$/.test(parent.operator)
    ) {
      const slot = slotOf(parent.left, text);
      if (slot) slots.push(slot);
    } else if (
      parent.type === "VariableDeclarator" &&
      parent.init === child &&
      parent.id.type === "Identifier"
    ) {
      slots.push({ in: "module", name: parent.id.name });
    } else if (parent.type === "ExportDefaultDeclaration" || parent.type === "TSExportAssignment") {
      slots.push({ in: "exports", isCommonJs: parent.type === "TSExportAssignment" });
    } else if ((parent.type === "ObjectProperty" || isField(parent)) && parent.value === child) {
      slots.push({
        in: "member",
        member: parent,
        holder: ancestors[i - (parent.type === "ObjectProperty" ? 1 : 2)]!,
      });
      return { slots, anchors: [...anchors, parent] };
    } else if (passesOnInitialValue(parent, child)) {
      continue;
    } else if (parent.type === "CallExpression" && child.type === "ObjectExpression") {
      const callee = pathOf(parent.callee)?.join(".");
      const target =
        callee === "Object.assign" && parent.arguments[0] !== child
          ? slotOf(parent.arguments[0]!, text)
          : undefined;
      if (target) return { slots: [target], anchors };
      if (callee !== "Object.freeze" && callee !== "Object.seal" && callee !== "Object.assign")
        break;
    } else if (!(
      isTypeWrapper(parent) ||
      parent.type === "ExpressionStatement" ||
      parent.type === "ExportNamedDeclaration" ||
      (parent.type === "VariableDeclaration" && parent.declarations[0] === child)
    )) {
      break;
    }
    anchors.push(parent);
  }
  return { slots, anchors };
}
