/** Turns single declarations into model entries. `read-module.ts` finds them. */
import type * as t from "@babel/types";
import type { Signature } from "../pointcut/shadow";
import type { AnnotationReader } from "./annotations";
import { BorrowedMethods, variableIn } from "./borrowed";
import { decoratedPrivateMethod } from "./compiled-functions";
import { Identities, prototypeOwnerIn, type Identity } from "./identities";
import { decoratorsOf, functionModel, memberModel } from "./members";
import type { FieldModel, FunctionModel, ModuleModel, Place, TypeModel } from "./model";
import { containerOf, namingOf, slotName, type Slot } from "./naming";
import { Overloads } from "./overloads";
import { typeText } from "./parameters";
import { synonymsIn } from "./synonyms";
import { isField, lineOf, pathOf } from "./syntax";
import { TypeTable } from "./type-table";

function hasMethods({ properties }: t.ObjectExpression): boolean {
  return properties.some(
    (property) =>
      property.type === "ObjectMethod" ||
      (property.type === "ObjectProperty" && /Function|^TS/.test(property.value.type)),
  );
}

function ownNameOf(node: t.Function): string | undefined {
  return "id" in node ? node.id?.name : undefined;
}

/** The other names of a function, which only a pattern that spells them out matches. */
function aliasesOf(node: t.Function, main: Identity, others: readonly Identity[]): Signature[] {
  const aliases: Signature[] = others
    .filter(({ name, owner }) => name !== main.name || owner !== main.owner)
    .map(({ name, owner }) => ({ className: owner?.name, name, exact: true }));
  const isAssignedToObject = main.owner?.form === "object" && !main.member;
  if (isAssignedToObject && ownNameOf(node) !== main.name)
    aliases.push({ name: main.name, exact: true });
  return aliases;
}

export class Declarations {
  readonly types: TypeTable;
  readonly identities: Identities;
  readonly borrowed = new BorrowedMethods();
  readonly overloads = new Overloads();

  constructor(
    private readonly model: ModuleModel,
    readonly annotations: AnnotationReader,
    private readonly classNames: Map<t.Node, string>,
  ) {
    this.types = new TypeTable(model.types);
    this.identities = new Identities(model.text, this.types, annotations);
  }

  /** Call it when the whole module has been walked. */
  finish(): void {
    this.borrowed.addAliases(this.model.functions);
    this.types.close();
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
      slots.map(slotName).findLast(Boolean) ??
      (slots.length > 0 ? "default" : "");
    const written = [...declared, ...doc.implements];
    return this.types.add({
      name,
      node,
      place,
      form: "class",
      line: lineOf(node.id ?? node.body),
      annotations: doc.tags,
      superClass: node.superClass ?? undefined,
      implements: written.length > 0 ? synonymsIn(this.model.ast).withMeanings(written) : [],
      writtenInterfaces: written,
      isAmbient: [node, ...ancestors].some((outer) => "declare" in outer && outer.declare),
      isAbstract: "abstract" in node && node.abstract === true,
    });
  }

  object(node: t.ObjectExpression, ancestors: readonly t.Node[], place: Place): void {
    const declaresMethods = hasMethods(node);
    if (!declaresMethods && !node.properties.some(variableIn)) return;
    const naming = namingOf(node, ancestors, this.model.text);
    const className = prototypeOwnerIn(naming.slots);
    const name = naming.slots.map(slotName).find(Boolean);
    if (className !== undefined) this.borrowed.addListed(node, { className });
    // An object that lists a function is as likely to be options as to be a service, so wildcards
    // pass it by.
    else if (name !== undefined) this.borrowed.addListed(node, { className: name, exact: true });
    if (declaresMethods) this.identities.noteObject(node, naming, place);
  }

  assignment(node: t.AssignmentExpression): void {
    const { right } = node;
    if (right.type !== "Identifier") return;
    for (const slot of namingOf(right, [node], this.model.text).slots) {
      const className = this.identities.prototypeBehind(slot);
      const name = slotName(slot);
      if (className !== undefined && name !== undefined)
        this.borrowed.add(right.name, { className, name });
    }
  }

  /** `node` is a class field, a parameter property or an assignment in the constructor. */
  field(owner: TypeModel, name: string, node: t.Node, anchors: readonly t.Node[]): void {
    const declaration = isField(node) ? node : undefined;
    const isStatic = declaration?.static === true;
    const known = owner.fields.findIndex(
      (field) => field.name === name && field.isStatic === isStatic,
    );
    if (known >= 0 && !declaration) return;
    const doc = this.annotations.read(anchors, decoratorsOf(node));
    const field: FieldModel = {
      ...memberModel(name, node, lineOf(declaration?.key ?? node), doc, isStatic),
      owner,
      value: declaration?.value ?? undefined,
      type: typeText(declaration?.typeAnnotation, this.model.text),
      isAccessor: node.type === "ClassAccessorProperty",
    };
    owner.fields[known >= 0 ? known : owner.fields.length] = field;
  }

  /** Every way in which a function is known, the main one first. */
  private identitiesOf(
    node: t.Function,
    slots: readonly Slot[],
    ancestors: readonly t.Node[],
    place: Place,
  ): Identity[] {
    const found = slots.map((slot) => this.identities.ofSlot(slot, node, place));
    if ("key" in node) found.push(this.identities.ofMember(node, containerOf(node, ancestors)));
    const ownName = ownNameOf(node);
    if (ownName !== undefined) found.push({ name: ownName });
    const compiled = place.types[0] && decoratedPrivateMethod(ancestors);
    if (compiled) found.push({ ...compiled, owner: place.types[0] });
    if (slots.some((slot) => slot.in === "exports")) found.push({ name: "default" });
    return found.filter((identity) => identity !== undefined);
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
    const [identity, ...others] = this.identitiesOf(node, slots, ancestors, place);
    const isAccessor = "kind" in node && node.kind !== "method";
    if (!identity || (isAccessor && !identity.owner)) return undefined;

    const doc = this.annotations.read(
      [...this.overloads.anchorsOf(node, ancestors), ...anchors],
      decoratorsOf(identity.member),
    );
    const model = functionModel(node, identity, doc, place, text);
    model.aliases.push(...aliasesOf(node, identity, others));
    this.model.functions.push(model);
    identity.owner?.methods.push(model);
    return model;
  }

  /** Treats a function as the constructor of the type of its name. */
  constructorFunction(model: FunctionModel): TypeModel {
    const { name, node, place, line, annotations } = model;
    const known = this.types.find(name);
    const type =
      known && !known.node ? known : this.types.add({ name, form: "function", line, place });
    Object.assign(type, { form: "function", node, line, annotations });
    model.aliases.push({ className: name, name: "constructor", exact: true });
    return type;
  }
}
