import { readFileSync } from "node:fs";
import { ASSERTIONS, itWoven } from "../support/woven.js";

/* global assert, same, fails, double, func, getField, reflectClass, PROCEED, shop, Stock, Shelf, Crate */
describe("doubles and reflection beyond named functions", () => {
  const cases = {
    "func() takes the name that a wrapper is given": () => {
      const removals = func("shop#remove", "stubbed");
      same([shop.remove(1), shop.restore(2)], ["stubbed", "restored 2"]);
      removals.verifyInvokedOnce([1]);
    },
    "a module's double tells apart the exports of one wrapper": () => {
      const exports = double(shop, { remove: "stubbed" });
      same([shop.remove(1), shop.restore(2)], ["stubbed", "restored 2"]);
      exports.verifyInvokedOnce("restore", [2]);
    },
    "a returned method is doubled by name, or on its object": () => {
      const orders = shop.makeOrders();
      const { restore } = func("makeOrders->find", "by name");
      same(orders.find(1), "by name");
      restore();
      double(orders, { find: "on the object" });
      same(orders.find(1), "on the object");
    },
    "a wrapped field is a method of its instance": () => {
      const [stubbed, other] = [new Stock(), new Stock()];
      double(stubbed, { count: "stubbed" });
      same([stubbed.count(1), other.count(1)], ["stubbed", "parent 1"]);
    },
    "a generator stub that returns PROCEED goes on with the original": () => {
      double(Stock, {
        *ids() {
          yield 0;
          return PROCEED;
        },
      });
      const ids = new Stock().ids();
      same([ids.next().value, ids.next().value, ids.next()], [0, 1, { value: "end", done: true }]);
    },
    "an async generator's stub may give PROCEED in any way": async () => {
      const pagesWith = async (stub) => {
        const pages = [];
        double(Stock, { pages: stub });
        for await (const page of new Stock().pages()) pages.push(page);
        return pages;
      };
      same(await pagesWith(async () => PROCEED), [1]);
      same(
        await pagesWith(async function* () {
          yield 0;
          return PROCEED;
        }),
        [0, 1],
      );
    },
    "a subclass's double of a static arrow leaves its parent and siblings alone": () => {
      const spy = double(Shelf);
      const stub = double(Shelf, { make: "stubbed" });
      same([Shelf.make(), Stock.make(), Crate.make()], ["stubbed", "made", "made"]);
      stub.restore();
      same(Shelf.make(), "made");
      spy.verifyInvokedMultipleTimes("make", 2);
      spy.restore();
      assert(!Object.hasOwn(Shelf, "make"));
    },
    "a subclass's redefinition of a static arrow is its own": () => {
      const mirror = reflectClass(Shelf).redefine("make", () => "redefined");
      same([Shelf.make(), Stock.make()], ["redefined", "made"]);
      mirror.restore();
      same(Shelf.make(), "made");
    },
    "a closed #name hides the parent's": async () => {
      same(getField(new Crate(), "#level"), "parent");
      await fails(() => getField(new Shelf(), "#level"), "not open", "access(Shelf->#level)");
      await fails(() => double(Shelf, { "#level": 1 }), "not open");
    },
  };

  itWoven(cases, {
    open: [
      "execution(shop#remove|restore(*)) || execution(Stock->count(*))",
      "returnedBy(shop#*(*))",
      "execution(Stock.*(*)) || access(Stock->level)",
    ],
    files: { "shop.ts": readFileSync(new URL("../programs/reach/shop.ts", import.meta.url)) },
    imports: `${ASSERTIONS}
      import { clean, double, func, PROCEED } from "weft-aop/mock";
      import { getField, reflectClass } from "weft-aop/reflection";
      import * as shop from "./shop.ts";
      const { Stock, Shelf, Crate } = shop;`,
    afterEach: "clean();",
  });
});
