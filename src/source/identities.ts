/** Tells, from the slot that a function is put in, what it is called and whose method it is. */
import type * as t from "@babel/types";
import type { AnnotationReader } from "./annotations";
import type { Place, TypeModel } from "./model";
import { displayKey, slotName, type Naming, type Slot } from "./naming";
import { isField, lineOf, pathOf } from "./syntax";
import type { TypeTable } from "./type-table";

export type Keyed = t.Node & { key: t.Node };

/** How a function is known: its name and, for a method, its owner. */
export interface Identity {
  readonly name: string;
  readonly owner?: TypeModel;
  readonly isStatic?: boolean;
  readonly bindsOwner?: boolean;
  /** The class member or property that declares it. */
  readonly member?: Keyed;
}

/** By convention, only constructor functions start with a capital. */
export function looksLikeConstructor(name: string): boolean {
  return /^[_$]*\p{Lu}/u.test(name);
}

/** `Foo`, for the object in `Foo.prototype = { ... }`. */
export function prototypeOwnerIn(slots: readonly Slot[]): string | undefined {
  for (const slot of slots)
    if (slot.in === "prototype" && slot.name === undefined) return slot.owner;
  return undefined;
}

export class Identities {
  /** Object literals assigned to `module.exports`: their functions are the module's own. */
  private readonly exportLists = new Set<t.Node>();
  /** After `var proto = Foo.prototype`, `proto` stands for `Foo`'s prototype. */
  private readonly prototypeVariables = new Map<string, string>();
  /** After `var self = this` in a constructor, `self` stands for its instance. */
  private readonly instanceVariables = new Map<string, TypeModel>();

  constructor(
    private readonly text: string,
    private readonly types: TypeTable,
    private readonly annotations: AnnotationReader,
  ) {}

  noteVariable({ id, init }: t.VariableDeclarator, { constructing }: Place): void {
    if (id.type !== "Identifier" || !init) return;
    if (constructing && init.type === "ThisExpression")
      this.instanceVariables.set(id.name, constructing);
    else this.instanceVariables.delete(id.name);

    const path = pathOf(init.type === "AssignmentExpression" ? init.left : init);
    const className = path?.at(-1) === "prototype" ? path.at(-2) : undefined;
    if (className === undefined) this.prototypeVariables.delete(id.name);
    else this.prototypeVariables.set(id.name, className);
  }

  /** Works out whose members an object literal lists: a prototype's, the module's or its own. */
  noteObject(node: t.ObjectExpression, { slots, anchors }: Naming, place: Place): void {
    if (this.types.declaredBy(node)) return;
    const className = prototypeOwnerIn(slots);
    const name = slots.map(slotName).find(Boolean);
    const exported = slots.filter((slot) => slot.in === "exports");
    if (className !== undefined) {
      this.types.extend(this.types.named(className, "function", node, place), node);
    } else if (name === undefined && exported.some((slot) => slot.isCommonJs)) {
      this.exportLists.add(node);
    } else if (name !== undefined || exported.length > 0) {
      this.types.add({
        name: name ?? "default",
        form: "object",
        node,
        line: lineOf(node),
        place,
        annotations: this.annotations.read(anchors).tags,
      });
    }
  }

  /** The class whose prototype the slot is on, directly or through a variable. */
  prototypeBehind(slot: Slot): string | undefined {
    if (slot.in === "prototype") return slot.owner;
    return slot.in === "object" ? this.prototypeVariables.get(slot.owner) : undefined;
  }

  keyOf(member: Keyed): string {
    return displayKey(member.key, "computed" in member && member.computed, this.text);
  }

  /** `container` is the class or object literal that lists the member. */
  ofMember(member: Keyed, container: t.Node): Identity | undefined {
    const name = this.keyOf(member);
    const owner = this.types.declaredBy(container);
    if (!owner) return this.exportLists.has(container) ? { name, member } : undefined;
    const isStatic = "static" in member && member.static === true;
    return { name, owner, member, isStatic, bindsOwner: isField(member) };
  }

  ofSlot(slot: Slot, node: t.Node, place: Place): Identity | undefined {
    if (slot.in === "member") return this.ofMember(slot.member, slot.container);
    if (slot.in === "exports" || slot.name === undefined) return undefined;
    const { name } = slot;
    if (slot.in === "module") return { name };

    const { constructing } = place;
    const onInstance = constructing && { name, owner: constructing, bindsOwner: true };
    if (slot.in === "this") return onInstance;
    const isInstanceVariable =
      slot.in === "object" && this.instanceVariables.get(slot.owner) === constructing;
    if (onInstance && isInstanceVariable) return onInstance;

    const className = this.prototypeBehind(slot);
    if (className !== undefined)
      return { name, owner: this.types.named(className, "function", node, place) };
    const form = looksLikeConstructor(slot.owner) ? "function" : "object";
    const owner = this.types.named(slot.owner, form, node, place);
    return { name, owner, isStatic: owner.form !== "object" };
  }
}
