/* eslint-disable -- It has every form of the syntax, wise or not. */
const log = (x: any) => (console.log(x), x);
class Base {
  constructor(...args: any[]) {
    log(args);
  }
  set seen(v: any) {
    log("setter " + v);
  }
  static set total(v: any) {
    log("static setter");
  }
}
class A extends Base {
  seen = log(1);
  #hidden = log(2);
  empty?: string;
  "quoted key" = 3;
  [log("computed")] = 4;
  accessor auto = log(5);
  static total = this.name;
  static none: number;
  constructor(
    public p: number,
    private readonly q = 9,
  ) {
    log("before");
    super();
    log(this.#hidden);
  }
  early = this.p;
}
class B extends Base {
  x = 1;
  m() {}
  y = this.x + 1;
}
console.log(new A(1), new A(2).auto, new B(7, 8), Object.keys(A), B.length);
export {};
