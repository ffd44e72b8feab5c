/* eslint-disable -- It has every form of the syntax, wise or not. */
enum A {
  X,
  Y = 5,
  Z,
  W = Y << 1,
  L = "abc".length,
}
enum A {
  More = 20,
}
export const enum B {
  S = "s",
  T = S + "t",
}
declare const enum C {
  One = 1,
}
declare class Ambient {}
abstract class Shape<T> {
  abstract area(): number;
  abstract side: T;
  declare kind: string;
  size?: number;
  [key: string]: unknown;
}
class Square extends Shape<number> {
  side = 2;
  area(): number;
  area(by?: number) {
    return <number>this.side! * (by ?? 2);
  }
}
function first(this: void, a: string): string;
function first(this: void, a: any) {
  return a satisfies unknown as string;
}
const box = { a: { b: 1 } } as any;
((box.a.b as number)++, ((box.c = 1), (box.d = 2)) as any);
switch (box.c) {
  case 1:
    enum InCase {
      X,
    }
    console.log(InCase);
}
class WithBlock {
  static {
    enum InBlock {
      X,
    }
    console.log(InBlock);
  }
}
console.log(A, B.T, C.One, new Square(), new Square().area(), first("x"), first.length, box?.a!.b);
