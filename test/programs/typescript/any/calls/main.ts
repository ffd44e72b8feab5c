/* eslint-disable -- It has every form of the syntax, wise or not. */
// Nodes that end together, and text that looks like the compiler's marks.
const curried = (a: number) => (b: number) => async (c: number) => a + b + c;
const tag = (parts: TemplateStringsArray, ...values: unknown[]) => parts.raw.join("|") + values;
class Maker {
  constructor() {
    return class Made {
      made = true;
    } as any;
  }
}
const identity = <T>(value: T) => value;
const resource = (name: string) => ({ [Symbol.dispose]: () => console.log("closed", name) });
function scoped() {
  using held = resource("held");
  return identity<string>("body")! as string;
}
function* counted() {
  yield identity(1) satisfies number;
}
console.log(
  typeof curried(1)(2)(3),
  tag`a
${identity(1)} /*weft:0*/`,
  new (new Maker() as any)().made,
  scoped(),
  ...counted(),
);
console.log(
  (function (this: unknown) {
    return this === undefined;
  })(),
  identity?.(2),
);
export {};
