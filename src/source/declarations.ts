/** Turns single declarations into model entries. `read-module.ts` finds them. */
import type * as t from "@babel/types";
import type { Signature, Visibility } from "../pointcut/shadow";
import type { AnnotationReader } from "./annotations";
import { decoratedPrivateMethod } from "./compiled-functions";
import type { Docblock } from "./docblock";
import type {
  FieldModel,
  FunctionModel,
  MemberModel,
  ModuleModel,
  Place,
  TypeModel,
} from "./model";
import { displayKey, namingOf, type Slot } from "./naming";
import { Overloads } from "./overloads";
import { readParameters, typeText } from "./parameters";
import { isField, lineOf, memberKeyName, pathOf } from "./syntax";

/** How a function is known: its name and, for a method, its owner. */
interface Identity {
  readonly name: string;
  readonly owner?: TypeModel;
  readonly isStatic?: boolean;
  readonly bindsOwner?: boolean;
  /** The class member or property that declares it. */
  readonly member?: t.Node & { key: t.Node };
}

/** By convention, only constructor functions start with a capital. */
export function looksLikeConstructor(name: string): boolean {
  return /^[_$]*\p{Lu}/u.test(name);
}

function decoratorsOf(node: t.Node | undefined): t.Decorator[] {
  return (node && "decorators" in node && node.decorators) || [];
}

function memberFacts(
  name: string,
  node: t.Node,
  line: number,
  { tags }: Docblock,
  isStatic: boolean,
): MemberModel {
  const tagged = (tag: string): boolean => tags.some((annotation) => annotation.name === tag);
  const keyword = "accessibility" in node ? node.accessibility : undefined;
  const visibility: Visibility =
    name[0] === "#"
      ? "private"
      : (keyword ?? (tagged("private") ? "private" : tagged("protected") ? "protected" : "public"));
  return {
    name,
    line,
    annotations: [...tags],
    isStatic,
    visibility,
    isFinal: tagged("final") || ("readonly" in node && node.readonly === true),
  };
}

export class Declarations {
  private readonly typesByName = new Map<string, TypeModel>();
  private readonly typesByNode = new Map<t.Node, TypeModel>();
  /** Object literals assigned to `module.exports`: their functions are the module's own. */
  private readonly exportLists = new Set<t.Node>();
  /** After `var proto = Foo.prototype`, `proto` stands for `Foo`'s prototype. */
  private readonly prototypeVariables = new Map<string, string>();
  /** After `var self = this` in a constructor, `self` stands for its instance. */
  private readonly instanceVariables = new Map<string, TypeModel>();
  /**
   * Methods that are given a function by its name, as in `Foo.prototype.bar = bar`. The function
   * may be declared further down.
   */
  private readonly borrowed: { readonly from: string; readonly signature: Signature }[] = [];
  readonly overloads = new Overloads();

  constructor(
    private readonly model: ModuleModel,
    private readonly annotations: AnnotationReader,
    private readonly classNames: Map<t.Node, string>,
  ) {}

  private addType(
    type: Pick<TypeModel, "name" | "form" | "line" | "place"> & Partial<TypeModel>,
  ): TypeModel {
    const complete: TypeModel = {
      annotations: [],
      implements: [],
      isAbstract: false,
      methods: [],
      fields: [],
      ...type,
    };
    this.model.types.push(complete);
    this.typesByName.set(complete.name, complete);
    if (complete.node) this.typesByNode.set(complete.node, complete);
    return complete;
  }

  private typeNamed(name: string, form: TypeModel["form"], at: t.Node, place: Place): TypeModel {
    const type =
      this.typesByName.get(name) ?? this.addType({ name, form, line: lineOf(at), place });
    if (type.form === "object" && form === "function") type.form = form;
    return type;
  }

  private slotName(slot: Slot | undefined): string | undefined {
    if (slot?.in === "member") return memberKeyName(slot.member);
    return slot?.in === "exports" ? undefined : slot?.name;
  }

  variable({ id, init }: t.VariableDeclarator, { constructing }: Place): void {
    if (id.type !== "Identifier" || !init) return;
    if (constructing && init.type === "ThisExpression")
      this.instanceVariables.set(id.name, constructing);
    else this.instanceVariables.delete(id.name);
    const path = pathOf(init.type === "AssignmentExpression" ? init.left : init);
    if (path && path.length > 1 && path.at(-1) === "prototype")
      this.prototypeVariables.set(id.name, path.at(-2)!);
    else this.prototypeVariables.delete(id.name);
  }

  class(node: t.Class, ancestors: readonly t.Node[], place: Place): TypeModel {
    const { slots, anchors } = namingOf(node, ancestors, this.model.text);
    const doc = this.annotations.read(anchors, decoratorsOf(node));
    const declared = (node.implements ?? []).flatMap((entry) =>
      "expression" in entry ? (pathOf(entry.expression)?.slice(-1) ?? []) : [],
    );
    // TypeScript compiles a decorated class to `let Foo = Foo_1 = class Foo {}`, so a class's own
    // name comes first.
    const name =
      this.classNames.get(node) ??
      node.id?.name ??
      slots.map((slot) => this.slotName(slot)).findLast(Boolean) ??
      (slots.length > 0 ? "default" : "");
    return this.addType({
      name,
      node,
      place,
      form: "class",
      line: lineOf(node.id ?? node.body),
      annotations: doc.tags,
      superClass: node.superClass ?? undefined,
      implements: [...declared, ...doc.implements],
      isAbstract: "abstract" in node && node.abstract === true,
    });
  }

  object(node: t.ObjectExpression, ancestors: readonly t.Node[], place: Place): void {
    const hasMethods = node.properties.some(
      (property) =>
        property.type === "ObjectMethod" ||
        (property.type === "ObjectProperty" && /Function|^TS/.test(property.value.type)),
    );
    if (
      !hasMethods &&
      !node.properties.some(
        (property) => property.type === "ObjectProperty" && property.value.type === "Identifier",
      )
    )
      return;
    const { slots, anchors } = namingOf(node, ancestors, this.model.text);
    const prototype = slots.find((slot) => slot.in === "prototype" && slot.name === undefined);
    const name = slots.map((slot) => this.slotName(slot)).find(Boolean);
    // An object that holds a function is as likely to be options as to be a service, so wildcards
    // pass it by.
    this.borrow(
      node,
      prototype?.in === "prototype"
        ? { className: prototype.owner }
        : { className: name, exact: true },
    );
    if (!hasMethods) return;
    if (prototype?.in === "prototype") {
      this.typesByNode.set(node, this.typeNamed(prototype.owner, "function", node, place));
    } else if (
      name === undefined &&
      slots.some((slot) => slot.in === "exports" && slot.isCommonJs)
    ) {
      this.exportLists.add(node);
    } else if (name !== undefined || slots.some((slot) => slot.in === "exports")) {
      this.addType({
        name: name ?? "default",
        form: "object",
        node,
        line: lineOf(node),
        place,
        annotations: this.annotations.read(anchors).tags,
      });
    }
  }

  private borrow({ properties }: t.ObjectExpression, owner: Omit<Signature, "name">): void {
    for (const property of owner.className === undefined ? [] : properties) {
      if (property.type !== "ObjectProperty" || property.value.type !== "Identifier") continue;
      const name = memberKeyName(property);
      if (name !== undefined && name !== "constructor")
        this.borrowed.push({ from: property.value.name, signature: { ...owner, name } });
    }
  }

  assignment(node: t.AssignmentExpression): void {
    const { right } = node;
    if (right.type !== "Identifier") return;
    for (const slot of namingOf(right, [node], this.model.text).slots) {
      const className =
        slot.in === "prototype"
          ? slot.owner
          : slot.in === "object"
            ? this.prototypeVariables.get(slot.owner)
            : undefined;
      const name = this.slotName(slot);
      if (className !== undefined && name !== undefined && name !== "constructor")
        this.borrowed.push({ from: right.name, signature: { className, name } });
    }
  }

  /** Call it when all functions are known. A name that two of them have is left alone. */
  resolveBorrowed(): void {
    const byName = new Map<string, FunctionModel | undefined>();
    for (const fn of this.borrowed.length > 0 ? this.model.functions : [])
      if (!fn.owner) byName.set(fn.name, byName.has(fn.name) ? undefined : fn);
    for (const { from, signature } of this.borrowed) byName.get(from)?.aliases.push(signature);
  }

  /** `node` is a class field, a parameter property or an assignment in the constructor. */
  field(owner: TypeModel, name: string, node: t.Node, anchors: readonly t.Node[]): void {
    const declaration = isField(node) ? node : undefined;
    const isStatic = declaration?.static === true;
    const known = owner.fields.findIndex(
      (field) => field.name === name && field.isStatic === isStatic,
    );
    if (known >= 0 && !declaration) return;
    const field: FieldModel = {
      ...memberFacts(
        name,
        node,
        lineOf(declaration?.key ?? node),
        this.annotations.read(anchors, decoratorsOf(node)),
        isStatic,
      ),
      owner,
      value: declaration?.value ?? undefined,
      type: typeText(declaration?.typeAnnotation, this.model.text),
      isAccessor: node.type === "ClassAccessorProperty",
    };
    owner.fields[known >= 0 ? known : owner.fields.length] = field;
  }

  private identifyMember(member: t.Node & { key: t.Node }, holder: t.Node): Identity | undefined {
    const name = displayKey(member.key, "computed" in member && member.computed, this.model.text);
    const owner = this.typesByNode.get(holder);
    if (!owner) return this.exportLists.has(holder) ? { name, member } : undefined;
    return {
      name,
      owner,
      member,
      isStatic: "static" in member && member.static === true,
      bindsOwner: isField(member),
    };
  }

  private identifySlot(slot: Slot, node: t.Node, place: Place): Identity | undefined {
    switch (slot.in) {
      case "module":
        return { name: slot.name };
      case "member":
        return this.identifyMember(slot.member, slot.holder);
      case "this":
        return (
          place.constructing && { name: slot.name, owner: place.constructing, bindsOwner: true }
        );
      case "prototype":
        return slot.name === undefined
          ? undefined
          : { name: slot.name, owner: this.typeNamed(slot.owner, "function", node, place) };
      case "object": {
        if (place.constructing && this.instanceVariables.get(slot.owner) === place.constructing)
          return { name: slot.name, owner: place.constructing, bindsOwner: true };
        const prototypeOf = this.prototypeVariables.get(slot.owner);
        if (prototypeOf !== undefined)
          return { name: slot.name, owner: this.typeNamed(prototypeOf, "function", node, place) };
        const owner = this.typeNamed(
          slot.owner,
          looksLikeConstructor(slot.owner) ? "function" : "object",
          node,
          place,
        );
        return { name: slot.name, owner, isStatic: owner.form !== "object" };
      }
      case "exports":
        return undefined;
    }
  }

  /** Records a function that has a name, and returns it. */
  function(
    node: t.Function,
    ancestors: readonly t.Node[],
    place: Place,
  ): FunctionModel | undefined {
    const { text } = this.model;
    const { slots, anchors } =
      "key" in node ? { slots: [], anchors: [node] } : namingOf(node, ancestors, text);
    const ownName = "id" in node ? node.id?.name : undefined;
    const candidates =
      "key" in node
        ? [this.identifyMember(node, ancestors.at(node.type === "ObjectMethod" ? -1 : -2)!)]
        : [
            ...slots.map((slot) => this.identifySlot(slot, node, place)),
            ownName === undefined ? undefined : { name: ownName },
          ];
    const compiled = place.types[0] && decoratedPrivateMethod(ancestors);
    if (compiled) candidates.push({ ...compiled, owner: place.types[0] });
    if (slots.some((slot) => slot.in === "exports")) candidates.push({ name: "default" });
    const [identity, ...others] = candidates.filter(
      (candidate) => candidate !== undefined,
    ) as Identity[];
    const kind = "kind" in node ? node.kind : "method";
    if (!identity || (!identity.owner && kind !== "method")) return undefined;

    const { name, owner, member } = identity;
    const aliases: Signature[] = others
      .filter((other) => other.name !== name || other.owner !== owner)
      .map((other) => ({ className: other.owner?.name, name: other.name, exact: true }));
    if (owner?.form === "object" && !member && ownName !== name)
      aliases.push({ name, exact: true });
    const doc = this.annotations.read(
      [...this.overloads.anchorsOf(node, ancestors), ...anchors],
      decoratorsOf(member),
    );
    const model: FunctionModel = {
      ...memberFacts(
        name,
        member ?? node,
        lineOf(member?.key ?? node),
        doc,
        identity.isStatic === true,
      ),
      node,
      owner,
      aliases,
      place,
      role: owner ? kind : "function",
      parameters: readParameters(node, text),
      returns: typeText(node.returnType, text) ?? doc.returns,
      bindsOwner: identity.bindsOwner === true,
    };
    this.model.functions.push(model);
    owner?.methods.push(model);
    return model;
  }

  /** Treats a function as the constructor of the type of its name. */
  constructorFunction(model: FunctionModel): TypeModel {
    const { name, node, place, line, annotations } = model;
    const known = this.typesByName.get(name);
    const type =
      known && !known.node ? known : this.addType({ name, form: "function", line, place });
    Object.assign(type, { form: "function", node, line, annotations });
    model.aliases.push({ className: name, name: "constructor", exact: true });
    return type;
  }
}
