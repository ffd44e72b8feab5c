/** Finds the variable, key or factory that a function, or its wrapper, ends up with. */
import type * as t from "@babel/types";
import { looksLikeConstructor, type Identities, type Identity, type Keyed } from "./identities";
import { ancestorsOf, callsAround, isInvocation, outermost, type Spot } from "./in-place";
import type { Place, TypeModel } from "./model";
import { namingOf, slotName, type Naming, type Slot } from "./naming";
import { returnOf, returnOfVariable, type Returned } from "./returns";
import { unwrap } from "./syntax";

/** Where the expression that stands for a function ends up. */
interface Destination {
  readonly identities: readonly Identity[];
  readonly returned?: Returned;
  /** Its key in an object that is neither named, passed nor returned. No pointcut names that. */
  readonly key?: string;
}

const NOWHERE: Destination = { identities: [] };

export function namingAt(spot: Spot, text: string): Naming {
  return namingOf(spot.node, ancestorsOf(spot), text);
}

export function slotNamesAt(spot: Spot, text: string): string[] {
  return namingAt(spot, text).slots.flatMap((slot) => slotName(slot) ?? []);
}

/** An owner that is nothing but a name. */
function objectNamed(name: string, place: Place): TypeModel {
  const empty = { annotations: [], implements: [], methods: [], fields: [] };
  return { ...empty, name, form: "object", line: 0, isAbstract: false, place };
}

export class Destinations {
  constructor(
    private readonly text: string,
    private readonly identities: Identities,
    private readonly nameOfFactory: (returned: Returned) => string | undefined,
  ) {}

  of(value: Spot, place: Place): Destination {
    const { node, parent } = value;
    if (!parent) return NOWHERE;
    if (node.type === "ObjectMethod") return this.asProperty(node, parent, place);
    if (parent.node.type === "ObjectProperty" && parent.parent)
      return parent.node.value === node
        ? this.asProperty(parent.node, parent.parent, place)
        : NOWHERE;

    const { slots } = namingAt(value, this.text);
    const identities = slots.flatMap((slot) => this.identify(slot, node, place) ?? []);
    const returned = returnOf(value) ?? this.returnOfOwner(slots, value);
    const method = returned?.key === undefined ? [] : this.methodOf(returned, returned.key, place);
    return { identities: [...identities, ...method], returned };
  }

  private identify(slot: Slot, node: t.Node, place: Place): Identity | undefined {
    if (slot.in === "exports") return { name: "default" };
    const [owner] = place.types;
    if (slot.in === "this" && !place.constructing) return { name: slot.name, owner };
    return this.identities.ofSlot(slot, node, place);
  }

  /** For `api.find = fn` in a function that returns `api`. */
  private returnOfOwner([slot]: readonly Slot[], at: Spot): Returned | undefined {
    if (slot?.in !== "object" || looksLikeConstructor(slot.owner)) return undefined;
    const returned = returnOfVariable(slot.owner, at);
    return returned && returned.key === undefined ? { ...returned, key: slot.name } : undefined;
  }

  private asProperty(member: Keyed, object: Spot, place: Place): Destination {
    if (object.node.type !== "ObjectExpression") return NOWHERE;
    const { identities } = this;
    const name = identities.keyOf(member);
    const whole = outermost(object);
    // A literal whose only functions are wrapped has not been looked at yet.
    identities.noteObject(object.node, namingAt(object, this.text), place);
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
    const owners = variables.map((variable) => objectNamed(variable, place));
    return { identities: [{ name, member }, ...owners.map((owner) => ({ name, owner }))] };
  }

  private methodOf(returned: Returned, name: string, place: Place): Identity[] {
    const factory = this.nameOfFactory(returned);
    return factory === undefined ? [] : [{ name, owner: objectNamed(factory, place) }];
  }
}
