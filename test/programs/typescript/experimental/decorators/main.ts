/* eslint-disable -- It has every form of the syntax, wise or not. */
const d = (label: string): any => (
  console.log("evaluate", label),
  (...args: any[]) => {
    console.log(
      label,
      args.length,
      typeof args[0],
      args[1],
      typeof args[2] === "object" ? Object.keys(args[2]) : args[2],
    );
  }
);
const replace = (target: any): any => class Replaced extends target {};
const double = (_t: any, _k: any, { value }: any): any => ({
  value() {
    return 2 * value.call(this);
  },
});
const constant = (): any => ({ get: () => "constant", set() {}, configurable: true });
let keys = 0;
@d("outer")
@replace
@d("inner")
export class A {
  @d("static") static s = A.name;
  static make() {
    return { self: A, made: new A(1), other: ((A) => A)(0) };
  }
  constructor(
    @d("p0") public p: number,
    @d("p1") @d("p1b") q = 2,
    @d("p2") private r = 3,
  ) {}
  @d("m") @double m(this: A, @d("arg") x?: number) {
    return 21;
  }
  @constant field: string;
  @d("declared") declare declared: string;
  @d("get") get g() {
    return 1;
  }
  set g(@d("value") v) {}
  @d("computed") public ["key" + keys++]() {}
  @d("computed field") public ["key" + keys++]: number;
  @d("accessor") accessor z = 1;
}
class Secret {
  static #s = "secret";
  @d(Secret.#s) m() {}
}
namespace N {
  @replace
  export abstract class Inner {
    @d("abstract") abstract x: number;
  }
}
@replace
export default class {
  @d("default") m() {}
}
console.log(A.name, A.s, A.make(), new A(1).m(), new A(1).field, keys, N.Inner.name);
