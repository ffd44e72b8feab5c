// What is measured. Each scenario declares target `i`, and an expression that uses it once with `a`
// and `b`. `advice` lists what is wanted around it: a Before adds the first argument to
// `state.seen`, and the others add one.

const BY_HAND = { before: "state.seen += a;", around: "state.seen++;", after: "state.seen++;" };

const method = (prefix = "") => ({
  kind: "method",
  declare: (i, work) =>
    `export class Target${i} { k = ${i}; ${prefix}run(a, b) { ${work} return a + b + this.k; } }`,
  create: (i) => `new targets.Target${i}()`,
  use: "object.run(a, b)",
  pointcut: "execution(Target*->run(*))",
});

const setter = {
  kind: "field",
  declare: (i, work) =>
    `export class Target${i} { kept = 0; get run() { return this.kept; } set run(a) { ${work} this.kept = a; } }`,
  create: (i) => `new targets.Target${i}()`,
  use: "(object.run = a) + b",
  pointcut: "set(Target*->run)",
  advice: ["before"],
};

const plainFunction = {
  kind: "function",
  declare: (i, work) => `export function target${i}(a, b) { ${work} return a + b + ${i}; }`,
  create: (i) => `targets.target${i}`,
  use: "object(a, b)",
  pointcut: "execution(target*(*))",
};

/** Functions that are not the easiest to weave. Only Weft is measured on them. */
const SHAPES = {
  "nested function": {
    ...plainFunction,
    declare: (i, work) =>
      `export function make${i}(k) { function target(a, b) { ${work} return a + b + k; } return target; }`,
    create: (i) => `targets.make${i}(${i})`,
  },
  "sloppy function": {
    ...plainFunction,
    isSloppy: true,
    declare: (i, work) => `exports.target${i} = function (a, b) { ${work} return a + b + ${i}; };`,
  },
  // Listing a constructor under `open` also records its instances.
  constructor: {
    ...method(),
    declare: (i, work) =>
      `export class Target${i} { constructor(a, b) { ${work} this.k = a + b + ${i}; } }`,
    create: (i) => `targets.Target${i}`,
    use: "(state.last = new object(a, b)).k",
    pointcut: "execution(Target*->constructor(*))",
  },
  "method with super": {
    ...method(),
    declare: (i, work) => `class Base${i} { sum(a, b) { return a + b + ${i}; } }
      export class Target${i} extends Base${i} { run(a, b) { ${work} return super.sum(a, b); } }`,
  },
  "short argument list": {
    ...plainFunction,
    declare: (i, work) =>
      `export function target${i}(a, b, c = ${i}) { ${work} return a + b + c; }`,
  },
};

const ADVICE = { Open: [], Before: ["before"], Around: ["around"] };

const shapesUnderAdvice = Object.entries(SHAPES).flatMap(([shape, scenario]) =>
  Object.entries(ADVICE).map(([name, advice]) => [
    `${name}, ${shape}`,
    { ...scenario, advice, withoutPeers: true },
  ]),
);

export const SCENARIOS = {
  "Open, no advice": { ...method(), advice: [] },
  Before: { ...method(), advice: ["before"] },
  Around: { ...method(), advice: ["around"] },
  "Five advices": { ...method(), advice: ["before", "before", "after", "around", "around"] },
  "Around, async method": { ...method("async "), advice: ["around"], isAsync: true },
  "Around, function": { ...plainFunction, advice: ["around"] },
  "Around, new": {
    kind: "new",
    declare: (i, work, { withoutClasses }) =>
      withoutClasses
        ? `export function Target${i}(a, b) { this.k = a + b + ${i}; }`
        : `export class Target${i} { constructor(a, b) { ${work} this.k = a + b + ${i}; } }`,
    create: (i) => `targets.Target${i}`,
    use: "(state.last = new object(a, b)).k",
    pointcut: "initialization(Target*)",
    advice: ["around"],
  },
  "Around, call": {
    kind: "call",
    declare: (i, work) =>
      `export const Target${i} = globalThis.Target${i} = { run(a, b) { ${work} return a + b + ${i}; } };`,
    create: (i) => `targets.Target${i}`,
    use: (i) => `Target${i}.run(a, b)`,
    pointcut: "call(Target*.run(*))",
    advice: ["around"],
  },
  "Before, setter": setter,
  // By hand there is no way but to make it an accessor.
  "Before, write to a plain field": {
    ...setter,
    isData: true,
    declare: (i, work) => (work ? setter.declare(i, work) : `export class Target${i} { run = 0; }`),
  },
  ...Object.fromEntries(shapesUnderAdvice),
};

export const workByHand = ({ advice }) => advice.map((kind) => BY_HAND[kind]).join(" ");
