/* eslint-disable -- It has every form of the syntax, wise or not. */
const log = (x: any) => (console.log(x), x);
const d = (label: string) => (
  log("evaluate " + label),
  (value: any, context: any): any => {
    log(["apply", label, context.kind, context.name, context.static].join());
    context.addInitializer(function (this: any) {
      log("initialise " + label + Object.keys(this));
    });
    if (context.kind === "field") return (initial: any) => log(label + initial);
  }
);
@d("class")
export class A {
  constructor(public p = 1) {
    log("body");
  }
  @d("m") m() {
    return this.#p();
  }
  @d("private") #p() {
    return log(A.s);
  }
  @d("accessor") accessor a = log(2);
  static s = log("static");
  plain = log(3);
  @d("empty") empty: string;
  @d("last") last = 4;
}
export default class {
  @d("anonymous") m() {}
}
console.log(A.name, { ...new A() }, new A().m());
