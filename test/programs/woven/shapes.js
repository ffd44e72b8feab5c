// Every way to write a function that keeps its body in place. Each gives the depth of the stack.
const depth = () => new Error().stack.split("\n").length;

function declared() {
  return depth();
}

function withDefaults(a = 1, { b = a } = {}, { c } = { c: b }, ...rest) {
  return depth(c, rest);
}

function manyParameters(a, b, c, d, e) {
  return depth(a, b, c, d, e);
}

function* generator() {
  yield depth();
}

const arrow = (a) => depth(a);

let reassigned = () => 0;
const first = reassigned;
reassigned = function () {
  return depth(first);
};

function Old() {}
Old.prototype.method = function () {
  return depth();
};

const literal = {
  method() {
    return depth();
  },
  property: () => depth(),
};

class Base {
  inherited() {
    return 0;
  }
}

class Shop extends Base {
  field = () => depth();

  static open() {
    return depth();
  }

  inherited() {
    return super.inherited() + depth();
  }

  #secret() {
    return depth();
  }

  reveal() {
    return this.#secret();
  }

  [Symbol.toPrimitive]() {
    return depth();
  }
}

const mixIn = (Parent) =>
  class extends Parent {
    mixed() {
      return depth();
    }
  };

function nesting() {
  function nested() {
    return depth();
  }
  return nested;
}

const inLoop = [];
for (let i = 0; i < 2; i++) {
  const made = {
    method() {
      return depth(i);
    },
  };
  inLoop.push(made);
}

export const SHAPES = new Map([
  ["declaration", () => declared()],
  ["extra arguments", () => declared(1, 2, 3, 4)],
  ["defaults and patterns", () => withDefaults()],
  ["a short argument list", () => manyParameters(1)],
  ["a long argument list", () => manyParameters(1, 2, 3, 4, 5)],
  ["generator", () => generator().next().value],
  ["arrow", () => arrow()],
  ["reassigned variable", () => reassigned()],
  ["prototype method", () => new Old().method()],
  ["object method", () => literal.method()],
  ["object property", () => literal.property()],
  ["field", () => new Shop().field()],
  ["static method", () => Shop.open()],
  ["super", () => new Shop().inherited()],
  ["private method", () => new Shop().reveal()],
  ["symbol key", () => +new Shop()],
  ["mixin", () => new (mixIn(Base))().mixed()],
  ["nested function", () => nesting()()],
  ["object in a loop", () => inLoop[0].method()],
]);
