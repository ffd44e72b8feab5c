import { template } from "@babel/core";
import * as t from "@babel/types";
import type { FreshName } from "./fresh-names";

/**
 * The functions that experimental decorators need at run time. A file gets its own copy of those it
 * uses.
 */
const sources = {
  // Both defer to `Reflect.decorate`, which reflect-metadata defines, because tsc's output does.
  decorateClass: `function NAME(target, decorators) {
    if (typeof Reflect.decorate === "function") return Reflect.decorate(decorators.filter(Boolean), target);
    return decorators.reduceRight((current, decorator) => (decorator && decorator(current)) || current, target);
  }`,
  decorateMember: `function NAME(target, key, isField, decorators) {
    const initial = isField ? undefined : Object.getOwnPropertyDescriptor(target, key);
    const descriptor = typeof Reflect.decorate === "function"
      ? Reflect.decorate(decorators.filter(Boolean), target, key, initial)
      : decorators.reduceRight((current, decorator) => (decorator && decorator(target, key, current)) || current, initial);
    if (descriptor) Object.defineProperty(target, key, descriptor);
  }`,
  onParameter: `function NAME(index, decorator) {
    return (target, key) => void decorator(target, key, index);
  }`,
  metadata: `function NAME(key, value) {
    return typeof Reflect.metadata === "function" ? Reflect.metadata(key, value) : undefined;
  }`,
  // Tells from its value whether a name is a class, an enum, a member of one or only a type: tsc
  // asks its checker.
  designType: `function NAME(...alternatives) {
    const primitive = (value) => (typeof value === "string" ? String : typeof value === "number" ? Number : Object);
    const common = (types) => (new Set(types).size === 1 ? types[0] : Object);
    return common(alternatives.map((read) => {
      try {
        const value = read();
        if (typeof value === "function") return value;
        if (Object.getPrototypeOf(value) !== Object.prototype) return primitive(value);
        const isReverseMapping = (key) => typeof value[value[key]] === "number" && String(value[value[key]]) === key;
        return common(Object.keys(value).filter((key) => !isReverseMapping(key)).map((key) => primitive(value[key])));
      } catch {
        return Object;
      }
    }));
  }`,
  // A module that holds only types, such as a .d.ts file, does not exist at run time.
  requireIfPresent: `function NAME(specifier) {
    try {
      return require(specifier);
    } catch (error) {
      try {
        require.resolve(specifier);
      } catch {
        return undefined;
      }
      throw error;
    }
  }`,
};

type Helper = keyof typeof sources;

export interface Helpers {
  call(helper: Helper, ...args: t.Expression[]): t.CallExpression;
  /** Function declarations, which are hoisted and so can go at the end of the file. */
  declarations(): t.Statement[];
}

export function decoratorHelpers(fresh: FreshName): Helpers {
  const names = new Map<Helper, string>();
  return {
    call(helper, ...args) {
      if (!names.has(helper)) names.set(helper, fresh(`_${helper}`));
      return t.callExpression(t.identifier(names.get(helper)!), args);
    },
    declarations: () =>
      [...names].map(([helper, name]) =>
        template.statement(sources[helper])({ NAME: t.identifier(name) }),
      ),
  };
}
