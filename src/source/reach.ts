/**
 * Works out how functions are reached other than by a name of their own: passed to a call, returned
 * by a factory, or wrapped and then given a name or a tag.
 */
import type * as t from "@babel/types";
import type { Signature } from "../pointcut/shadow";
import { callText } from "./callees";
import type { Declarations } from "./declarations";
import type { Docblock } from "./docblock";
import { looksLikeConstructor, type Identity, type Keyed } from "./identities";
import {
  ancestorsOf,
  anchorsAround,
  callsAround,
  isInvocation,
  outermost,
  spotOf,
  valueAround,
  type Spot,
} from "./in-place";
import { decoratorsOf, functionModel } from "./members";
import type { AnnotationModel, FunctionModel, Invocation, Place, TypeModel } from "./model";
import { namingOf, slotName, type Naming, type Slot } from "./naming";
import { returnOf, returnOfVariable, type Returned } from "./returns";
import { isField, unwrap } from "./syntax";

/** A function as the walk found it. */
interface Written {
  readonly node: t.Function;
  readonly ancestors: readonly t.Node[];
  readonly place: Place;
  /** Set if it has a name of its own. */
  readonly declared?: FunctionModel;
}

/** Where the expression that stands for a function ends up. */
interface Destination {
  readonly identities: readonly Identity[];
  readonly returned?: Returned;
  /** Its key in an object that is neither named, passed nor returned. No pointcut names that. */
  readonly key?: string;
}

const NOWHERE: Destination = { identities: [] };

function signatureOf({ name, owner, isStatic }: Identity): Signature {
  return { name, className: owner?.name, isStatic: owner && isStatic === true };
}

function without(
  tags: readonly AnnotationModel[],
  known: readonly AnnotationModel[],
): AnnotationModel[] {
  return tags.filter(
    (tag) => !known.some(({ name, line }) => name === tag.name && line === tag.line),
  );
}

function slotNamesAt(spot: Spot, text: string): string[] {
  return namingOf(spot.node, ancestorsOf(spot), text).slots.flatMap((slot) => slotName(slot) ?? []);
}

export class ReachReader {
  private readonly written = new Map<t.Function, Written>();
  private readonly unnamed = new Map<t.Function, FunctionModel>();

  constructor(
    private readonly text: string,
    private readonly declarations: Declarations,
  ) {}

  /** Only remembers the function, since most callbacks are never asked for. */
  note(
    node: t.Function,
    ancestors: readonly t.Node[],
    place: Place,
    declared?: FunctionModel,
  ): void {
    this.written.set(node, { node, ancestors: ancestors.slice(), place, declared });
  }

  /** Adds what there is to say to the functions that have a name of their own. */
  finish(): void {
    for (const written of this.written.values()) {
      const { node, declared } = written;
      const isInClass = node.type === "ClassMethod" || node.type === "ClassPrivateMethod";
      if (declared && !isInClass) this.addReach(written, declared);
    }
  }

  unnamedFunctions(which: "all" | "labelled"): FunctionModel[] {
    const found: FunctionModel[] = [];
    for (const written of this.written.values()) {
      const { node, declared } = written;
      if (declared || ("kind" in node && node.kind !== "method")) continue;
      if (which === "labelled" && !this.isLabelled(written)) continue;
      const fn = this.modelOf(written);
      const { passedTo = [], names = [], returnedBy } = fn.reach ?? {};
      if (returnedBy || passedTo.length + names.length + fn.annotations.length > 0) found.push(fn);
    }
    return found;
  }

  private isLabelled({ node, ancestors, place }: Written): boolean {
    const spot = spotOf(node, ancestors);
    const { identities } = this.destinationOf(valueAround(spot).spot, place);
    return identities.length > 0 || this.docblockOf(spot).tags.length > 0;
  }

  private addReach({ node, ancestors, place }: Written, fn: FunctionModel): void {
    const spot = spotOf(node, ancestors);
    const passedTo = callsAround(spot);
    const value = valueAround(spot);
    // The usual function stands right where it is named, and that has been read already.
    const isAside = passedTo.length > 0 || value.spot !== spot;
    const { identities, returned } = this.destinationOf(value.spot, place);
    const names = this.namesOf(identities).filter(
      ({ name, className }) => name !== fn.name || className !== fn.owner?.name,
    );
    if (!isAside && !returned && (fn.owner || node.type === "FunctionDeclaration")) return;
    const annotations = without(this.docblockOf(spot).tags, fn.annotations);
    const returnedBy = returned && this.factoryOf(returned);
    const isListed = ({ name, className }: Signature): boolean =>
      fn.aliases.some((alias) => alias.name === name && alias.className === className);
    const added = names.filter((name) => !isListed(name));
    if (!returnedBy && passedTo.length + added.length + annotations.length === 0) return;
    fn.reach = { isUnnamed: false, passedTo, returnedBy, names: added, annotations };
    if (returnedBy || added.length > 0) fn.wrapper = value.wrapper;
  }

  private modelOf(written: Written): FunctionModel {
    let fn = written.declared ?? this.unnamed.get(written.node);
    if (!fn) this.unnamed.set(written.node, (fn = this.readUnnamed(written)));
    return fn;
  }

  private factoryOf({ factory }: Returned): FunctionModel | undefined {
    const written = this.written.get(factory);
    return written && this.modelOf(written);
  }

  private readUnnamed({ node, ancestors, place }: Written): FunctionModel {
    const spot = spotOf(node, ancestors);
    const passedTo = callsAround(spot);
    const value = valueAround(spot);
    const { identities, returned, key } = this.destinationOf(value.spot, place);
    const returnedBy = returned && this.factoryOf(returned);
    const identity = identities[0] ?? { name: key ?? this.describe(spot, passedTo, returnedBy) };
    const fn = functionModel(node, identity, this.docblockOf(spot), place, this.text);

    // A compiler moves a field's decorators away from it, and the field has been given them back.
    const field = identity.owner?.fields.find(
      ({ name, isStatic }) => name === fn.name && isStatic === fn.isStatic,
    );
    fn.annotations.push(...without(field?.annotations ?? [], fn.annotations));
    const names = this.namesOf(identities);
    fn.reach = { isUnnamed: true, passedTo, returnedBy, names, annotations: [] };
    if (returnedBy || names.length > 0) fn.wrapper = value.wrapper;
    return fn;
  }

  /** The name of a function that no variable or key leads to. */
  private describe(fn: Spot, passedTo: readonly Invocation[], factory?: FunctionModel): string {
    const call = passedTo.at(-1);
    if (call) return callText(call, this.text);
    if (factory) return `${factory.name}()`;
    // What `const api = (() => ({ ... }))()` returns is known as `api`.
    const { node, parent } = outermost(fn);
    const isCalled = parent && isInvocation(parent.node) && parent.node.callee === node;
    return (isCalled && slotNamesAt(parent, this.text)[0]) || "(anonymous)";
  }

  private namesOf(identities: readonly Identity[]): Signature[] {
    const { borrowed } = this.declarations;
    return identities.flatMap((identity) => [
      signatureOf(identity),
      ...(identity.owner || identity.member ? [] : borrowed.from(identity.name)),
    ]);
  }

  private namingAt(spot: Spot): Naming {
    return namingOf(spot.node, ancestorsOf(spot), this.text);
  }

  private docblockOf(fn: Spot): Docblock {
    const { anchors, top } = anchorsAround(fn, this.text);
    const parent = top?.parent?.node;
    if (top) anchors.push(...this.namingAt(top).anchors);
    if (parent?.type === "ReturnStatement") anchors.push(parent);
    const decorators = parent && isField(parent) ? decoratorsOf(parent) : [];
    return this.declarations.annotations.read(anchors, decorators);
  }

  private destinationOf(value: Spot, place: Place): Destination {
    const { node, parent } = value;
    if (!parent) return NOWHERE;
    if (node.type === "ObjectMethod") return this.asProperty(node, parent, place);
    if (parent.node.type === "ObjectProperty" && parent.parent)
      return parent.node.value === node
        ? this.asProperty(parent.node, parent.parent, place)
        : NOWHERE;

    const { slots } = this.namingAt(value);
    const identities = slots.flatMap((slot) => this.identify(slot, node, place) ?? []);
    const returned = returnOf(value) ?? this.returnOfOwner(slots, value);
    const method = returned?.key === undefined ? [] : this.methodOf(returned, returned.key, place);
    return { identities: [...identities, ...method], returned };
  }

  private identify(slot: Slot, node: t.Node, place: Place): Identity | undefined {
    if (slot.in === "exports") return { name: "default" };
    const [owner] = place.types;
    if (slot.in === "this" && !place.constructing) return { name: slot.name, owner };
    return this.declarations.identities.ofSlot(slot, node, place);
  }

  /** For `api.find = fn` in a function that returns `api`. */
  private returnOfOwner([slot]: readonly Slot[], at: Spot): Returned | undefined {
    if (slot?.in !== "object" || looksLikeConstructor(slot.owner)) return undefined;
    const returned = returnOfVariable(slot.owner, at);
    return returned && returned.key === undefined ? { ...returned, key: slot.name } : undefined;
  }

  private asProperty(member: Keyed, object: Spot, place: Place): Destination {
    if (object.node.type !== "ObjectExpression") return NOWHERE;
    const { identities } = this.declarations;
    const name = identities.keyOf(member);
    const whole = outermost(object);
    // A literal whose only functions are wrapped has not been looked at yet.
    identities.noteObject(object.node, this.namingAt(object), place);
    const declared = identities.ofMember(member, object.node);
    const returned = returnOf(whole);
    if (returned && returned.key === undefined) {
      const method = this.methodOf(returned, name, place).map((found) => ({ ...found, member }));
      return { identities: declared ? [declared, ...method] : method, returned };
    }
    if (declared) return { identities: [declared] };

    const isWrapped = member.type === "ObjectProperty" && isInvocation(unwrap(member.value));
    if (!isWrapped && callsAround(object).length === 0) return { identities: [], key: name };

    // The object in `const api = define({ ... })` is known as `api` too.
    const { parent } = whole;
    const variables = parent && isInvocation(parent.node) ? slotNamesAt(parent, this.text) : [];
    const owners = variables.map((variable) => this.objectNamed(variable, place));
    return { identities: [{ name, member }, ...owners.map((owner) => ({ name, owner }))] };
  }

  private methodOf(returned: Returned, name: string, place: Place): Identity[] {
    const factory = this.factoryOf(returned);
    return factory ? [{ name, owner: this.objectNamed(factory.name, place) }] : [];
  }

  /** An owner that is nothing but a name. */
  private objectNamed(name: string, place: Place): TypeModel {
    const empty = { annotations: [], implements: [], methods: [], fields: [] };
    return { ...empty, name, form: "object", line: 0, isAbstract: false, place };
  }
}
