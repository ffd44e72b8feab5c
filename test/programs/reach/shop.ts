// What the doubles in test/process/reach-doubles.test.js stand in for.
type Handler = (id: number) => unknown;

const caught =
  (handler: Handler): Handler =>
  (id) =>
    handler(id);

export const remove = caught(((id: number) => `removed ${id}`) satisfies Handler);
export const restore = caught((id) => `restored ${id}`) as Handler;

export const makeOrders = () => Object.freeze({ find: (id: number) => `order ${id}` } as const);

export class Stock {
  #level = "parent";
  static make = () => "made";
  count = caught((id) => `${this.#level} ${id}`);

  *ids() {
    yield 1;
    return "end";
  }

  async *pages() {
    yield await Promise.resolve(1);
  }
}

export class Shelf extends Stock {
  #level = "own";

  level() {
    return this.#level;
  }
}

export class Crate extends Stock {}
