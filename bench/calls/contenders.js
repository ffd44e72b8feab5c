// How each contender attaches a scenario's advice. `setUp` gives code that defines
// `prepare(target)`, which returns the target to use, or nothing if the contender cannot do the
// job.

const holderOf = (kind) => (kind === "call" ? "target" : "target.prototype");
const each = (advice, table) => advice.map((kind, i) => table[kind](i)).join("\n");

export const WEFT_ADVICE = {
  before: (kind) =>
    `before(call) { state.seen += ${kind === "field" ? "call.getValueToSet()" : "call.getArguments()[0]"}; }`,
  around: () => "around(call) { state.seen++; return call.proceed(); }",
  after: () => "after() { state.seen++; }",
};

export const PEERS = {
  tracingChannel: {
    setUp: ({ kind, advice, isAsync }) =>
      advice.length === 1 &&
      (kind === "method" || kind === "function") &&
      `
      import { tracingChannel } from "node:diagnostics_channel";
      const channel = tracingChannel("bench");
      channel.subscribe({ start(context) { state.seen += ${advice[0] === "before" ? "context.args[0]" : 1}; }${advice[0] === "around" ? ", end() {}" : ""} });
      const traced = (original) => function (...args) { return channel.${isAsync ? "tracePromise" : "traceSync"}(original, { args }, this, ...args); };
      const prepare = (target) => ${kind === "function" ? "traced(target)" : "((target.prototype.run = traced(target.prototype.run)), target)"};`,
  },

  "to-aop": {
    packages: ["to-aop"],
    setUp: ({ kind, advice }) =>
      advice.length === 1 &&
      (kind === "method" || kind === "field") &&
      `
      import { aop, createHook, hookName } from "to-aop";
      const hook = ${
        kind === "field"
          ? 'createHook(hookName.beforeSetter, "run", ({ payload }) => { state.seen += payload; })'
          : advice[0] === "before"
            ? 'createHook(hookName.beforeMethod, "run", ({ args }) => { state.seen += args[0]; })'
            : 'createHook(hookName.aroundMethod, "run", ({ original, context, args }) => { state.seen++; return original.apply(context, args); })'
      };
      const prepare = (target) => ${kind === "field" ? "function () { return aop(new target(), hook); }" : "(aop(target, hook), target)"};`,
  },

  meld: {
    packages: ["meld"],
    withoutClasses: true,
    setUp: ({ kind, advice }) =>
      advice.length > 0 &&
      kind !== "field" &&
      `
      import meld from "meld";
      const aspects = [${each(advice, {
        before: () => "{ before(a) { state.seen += a; } },",
        around: () => "{ around(call) { state.seen++; return call.proceed(); } },",
        after: () => "{ after() { state.seen++; } },",
      })}];
      const prepare = (target) => ${kind === "function" || kind === "new" ? "meld(target, aspects[0])" : `(aspects.forEach((aspect) => meld(${holderOf(kind)}, "run", aspect)), target)`};`,
  },

  "aspect.js": {
    packages: ["aspect.js", "reflect-metadata"],
    // It wraps what is on the prototype, so it does not see a plain field.
    setUp: ({ kind, advice, isData }) =>
      advice.length > 0 &&
      !isData &&
      (kind === "method" || kind === "field") &&
      `
      import "reflect-metadata";
      import library from "aspect.js";
      const selector = { classNamePattern: /^Target/, methodNamePattern: /^run$/, propertyNamePattern: /^run$/ };
      const add = (decorator, Aspect) => decorator(selector)(Aspect.prototype, "advice", Object.getOwnPropertyDescriptor(Aspect.prototype, "advice"));
      ${each(advice, {
        before: (i) =>
          `add(library.${kind === "field" ? "beforeSetter" : "beforeMethod"}, class Aspect${i} { advice(meta) { state.seen += meta.method.args[0]; } });`,
        around: (i) =>
          `add(library.aroundMethod, class Aspect${i} { advice({ method }) { state.seen++; const result = method.invoke(...method.args); method.proceed = false; return result; } });`,
        after: (i) => `add(library.afterMethod, class Aspect${i} { advice() { state.seen++; } });`,
      })}
      const prepare = (target) => (library.Advised()(target), target);`,
  },

  "@aspectjs/core": {
    packages: ["@aspectjs/core", "@aspectjs/common"],
    setUp: ({ kind, advice }) =>
      advice.length > 0 &&
      (kind === "method" || kind === "new") &&
      `
      import { AnnotationFactory } from "@aspectjs/common";
      import { After, Around, Aspect, Before, getWeaver, on } from "@aspectjs/core";
      const Marked = new AnnotationFactory("bench").create("Marked");
      const decorate = (decorator, type, key) => {
        const descriptor = Object.getOwnPropertyDescriptor(type.prototype, key);
        Object.defineProperty(type.prototype, key, decorator(type.prototype, key, descriptor) ?? descriptor);
        return type;
      };
      const add = (kind, type) => {
        decorate(kind(on.${kind === "new" ? "classes" : "methods"}.withAnnotations(Marked)), type, "advice");
        getWeaver().enable(new (Aspect()(type) ?? type)());
      };
      ${each(advice, {
        before: (i) =>
          `add(Before, class Aspect${i} { advice(context) { state.seen += context.args[0]; } });`,
        around: (i) =>
          `add(Around, class Aspect${i} { advice(context, proceed, args) { state.seen++; return proceed(...args); } });`,
        after: (i) => `add(After, class Aspect${i} { advice() { state.seen++; } });`,
      })}
      const prepare = (target) => ${kind === "new" ? "Marked()(target) ?? target" : 'decorate(Marked(), target, "run")'};`,
  },
};
