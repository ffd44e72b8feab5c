/* eslint-disable -- It has every form of the syntax, wise or not. */
export { Late, Types };
namespace Types {
  export interface I {}
}
namespace Late {
  export const x = 1;
}
export namespace N.Inner {
  export let count = 0;
  export function bump() {
    count++;
    return { count };
  }
}
export namespace N {
  export const {
    a,
    b: [c = 3],
  } = { a: 1, b: [] as number[] };
  export enum E {
    P,
  }
  export class K {
    static e = E.P;
  }
  export import Bump = Inner.bump;
  export interface I {}
  namespace Hidden {
    export const h = 1;
  }
  export let unset: number,
    shadowed = ((a: number) => a + Hidden.h)(10);
}
export namespace N {
  export enum E {
    Q = 4,
  }
  export const sum: typeof a = a + c + K.e + Inner.count;
}
function f() {
  return f.extra;
}
namespace f {
  export const extra = 7;
}
class C {}
namespace C {
  export const extra = 8;
}
enum E {
  A,
}
namespace E {
  export const extra = 9;
}
namespace Early {
  export const extra = 9;
}
enum Early {
  A,
}
import Alias = N.Inner;
Alias.count = 4;
console.log(N.Bump(), JSON.stringify(N), f(), C.extra, E, Early, Late);
