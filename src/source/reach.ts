/**
 * Works out how functions are reached other than by a name of their own: passed to a call, returned
 * by a factory, or wrapped and then given a name or a tag.
 */
import type * as t from "@babel/types";
import type { Signature } from "../pointcut/shadow";
import { callText } from "./callees";
import type { Declarations } from "./declarations";
import { Destinations, namingAt, slotNamesAt } from "./destinations";
import type { Docblock } from "./docblock";
import type { Identity } from "./identities";
import {
  anchorsAround,
  callsAround,
  isInvocation,
  outermost,
  spotOf,
  valueAround,
  type Spot,
} from "./in-place";
import { mayBeLabelledIn } from "./labels";
import { decoratorsOf, functionModel } from "./members";
import type { AnnotationModel, FunctionModel, Invocation, Place } from "./model";
import type { Returned } from "./returns";
import { isField } from "./syntax";

/** A function as the walk found it. */
interface Written {
  readonly node: t.Function;
  readonly ancestors: readonly t.Node[];
  readonly place: Place;
  /** Set if it has a name of its own. */
  readonly declared?: FunctionModel;
}

type Which = "all" | "labelled";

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

function isReached({ reach, annotations }: FunctionModel): boolean {
  const { passedTo = [], names = [], returnedBy } = reach ?? {};
  return returnedBy !== undefined || passedTo.length + names.length + annotations.length > 0;
}

export class ReachReader {
  private readonly written = new Map<t.Function, Written>();
  private readonly unnamed = new Map<t.Function, FunctionModel>();
  private readonly destinations: Destinations;
  private readonly lists: Partial<Record<Which, FunctionModel[]>> = {};

  constructor(
    private readonly ast: t.File,
    private readonly text: string,
    private readonly declarations: Declarations,
  ) {
    const nameOf = (returned: Returned): string | undefined => this.factoryOf(returned)?.name;
    this.destinations = new Destinations(text, declarations.identities, nameOf);
  }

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

  unnamedFunctions(which: Which): FunctionModel[] {
    return (this.lists[which] ??= this.list(which));
  }

  private list(which: Which): FunctionModel[] {
    const mayBeLabelled = mayBeLabelledIn(this.ast, this.text);
    const isWanted = (written: Written): boolean =>
      which === "all" ||
      (mayBeLabelled(written.node, written.ancestors) && this.isLabelled(written));
    return [...this.written.values()]
      .filter(({ node, declared }) => !declared && (!("kind" in node) || node.kind === "method"))
      .filter(isWanted)
      .map((written) => this.modelOf(written))
      .filter(isReached);
  }

  private isLabelled({ node, ancestors, place }: Written): boolean {
    const spot = spotOf(node, ancestors);
    const { identities } = this.destinations.of(valueAround(spot).spot, place);
    return identities.length > 0 || this.docblockOf(spot).tags.length > 0;
  }

  private addReach({ node, ancestors, place }: Written, fn: FunctionModel): void {
    const spot = spotOf(node, ancestors);
    const passedTo = callsAround(spot);
    const value = valueAround(spot);
    // The usual function stands right where it is named, and that has been read already.
    const isAside = passedTo.length > 0 || value.spot !== spot;
    const { identities, returned } = this.destinations.of(value.spot, place);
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
    const { identities, returned, key } = this.destinations.of(value.spot, place);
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

  private docblockOf(fn: Spot): Docblock {
    const { anchors, top } = anchorsAround(fn, this.text);
    const parent = top?.parent?.node;
    if (top) anchors.push(...namingAt(top, this.text).anchors);
    if (parent?.type === "ReturnStatement") anchors.push(parent);
    const decorators = parent && isField(parent) ? decoratorsOf(parent) : [];
    return this.declarations.annotations.read(anchors, decorators);
  }
}
