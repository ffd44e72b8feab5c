import { expect, it } from "vitest";
import { func } from "weft-aop/mock";

it("stubs a call inside a module, and leaves the stub to no other file", async () => {
  const { Cart } = await import("../src/cart.ts");
  expect(new Cart().receipt()).toBe("total 110 for nobody");

  const tax = func("src/cart#tax", 5);
  expect(new Cart().receipt()).toBe("total 105 for nobody");
  tax.verifyInvokedOnce([100]);
});
