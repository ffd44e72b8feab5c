/**
 * Classes that are changed from outside: by introductions, and by advice on the methods that they
 * inherit.
 */
import { evaluate } from "../pointcut/match";
import { holds } from "../pointcut/residue";
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import { descends } from "./ancestry";
import { findInherited, type InheritedMethod } from "./inherited";
import type { AnyClass } from "./intrinsics";
import { addMixin } from "./mixins";
import { onChange, rebind } from "./registry";
import { WeakList } from "./weak-list";

/** A `@DeclareParents`. */
export interface Introduction {
  readonly pointcut: Pointcut;
  readonly mixins: readonly object[];
}

interface Watched {
  readonly shadow: Shadow;
  readonly methods: Map<string, InheritedMethod>;
  readonly statics: Map<string, InheritedMethod>;
  /** How many of the introductions it has been offered. */
  introduced: number;
}

const introductions: Introduction[] = [];
const watched = new WeakMap<AnyClass, Watched>();
/** In order of definition, so that a parent is brought up to date before its subclasses. */
const classes = new WeakList<AnyClass>();

function update(type: AnyClass): void {
  const state = watched.get(type);
  if (!state) return;
  const { shadow, methods, statics } = state;
  introductions.slice(state.introduced).forEach(({ pointcut, mixins }) => {
    const applies = holds(
      evaluate(pointcut, shadow),
      (question) => question.type === "subtype" && descends(question.of, type, question.pattern),
    );
    if (applies) mixins.filter((mixin) => mixin !== type).forEach((mixin) => addMixin(type, mixin));
  });
  state.introduced = introductions.length;

  findInherited(type, type.prototype as object, shadow, methods);
  findInherited(type, type, shadow, statics);
  methods.forEach((method) => method.update());
  statics.forEach((method) => method.update());
}

/**
 * From now on, the class's inherited methods are join points. `shadow` describes its declaration.
 */
export function watchClass(type: AnyClass, shadow: Shadow): void {
  if (!watched.has(type)) {
    watched.set(type, { shadow, methods: new Map(), statics: new Map(), introduced: 0 });
    classes.add(type);
  }
  update(type);
}

export function isWatched(type: AnyClass): boolean {
  return watched.has(type);
}

/** The inherited methods of a watched class. */
export function inheritedMethodsOf(type: AnyClass): InheritedMethod[] {
  const found: InheritedMethod[] = [];
  const state = watched.get(type);
  state?.methods.forEach((method) => found.push(method));
  state?.statics.forEach((method) => found.push(method));
  return found;
}

export function introduce(introduction: Introduction): void {
  introductions.push(introduction);
  rebind();
  // The classes have new ancestors now, which `Base+` has to see.
  rebind();
}

onChange("classes", () => classes.items().forEach(update));
