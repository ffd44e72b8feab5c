/* eslint-disable -- It has every form of the syntax, wise or not. */
import { d } from "./reflect.js";
import Fallback, { Service, Service as Renamed, Shape, Text, Count, Mixed } from "./lib.js";
import * as lib from "./lib.js";
import type { Shape as Erased } from "./lib.js";
enum Flags {
  A = 1 << 0,
}
interface Local {}
interface Callable {
  (): void;
}
type Name = "a" | "b";
type Same = Near;
type Id = string & { brand: 1 };
@d
class Near {}
namespace N {
  export class Deep {}
  export interface I {}
}
@d
class A<T, U extends string> {
  constructor(
    a: Service,
    b: Shape,
    c: Fallback,
    e: lib.Service,
    f: lib.Shape,
    g: Erased,
    private h: Renamed,
    i: Near = new Near(),
  ) {}
  @d enums(a: Text, b: Count, c: Mixed, e: Text.A, f: Text.A | Text.B, g: Later, h: Flags): void {}
  @d locals(
    a: Local,
    b: Callable,
    c: Name,
    e: Same,
    f: Id,
    g: T,
    h: U,
    i: N.Deep,
    j: N.I,
    k: A<T, U>,
  ): this {
    return this;
  }
  @d globals(
    a: Date,
    b: Map<T, T>,
    c: Record<string, T>,
    e: ReadonlyArray<T>,
    f: Array<T>,
    g: Function,
  ): Promise<T> {
    return null!;
  }
  @d async syntax(
    a: 1 | -2,
    b: `x${string}`,
    c: readonly T[],
    e: [T],
    f: () => void,
    g: bigint,
    h: symbol,
    i: any,
    j,
    ...k: boolean[]
  ) {}
  @d unions(
    a: string | null,
    b: Service | undefined,
    c: string | number,
    e: true | false,
    f: null,
    g: string | never,
    h: Near & Local,
  ): a is string {
    return true;
  }
  @d field: number;
  @d untyped = 1;
  @d static other?: Service;
  @d accessor auto: string;
  @d get pair(): string {
    return "";
  }
  set pair(value: string) {}
  @d get alone(): number {
    return 1;
  }
  onlyParameter(@d a: string) {}
}
enum Later {
  A = "a",
}
