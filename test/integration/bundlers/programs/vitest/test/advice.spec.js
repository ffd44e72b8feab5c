import "weft-aop/required";
import { round } from "rounding";
import { expect, it, vi } from "vitest";
import { Cart } from "../src/cart.ts";
import { requests } from "../src/context.js";

it("runs advice once, with the application's own modules", () => {
  expect(requests.run("ada", () => new Cart().receipt())).toBe("total 110 for ada");
});

it("weaves a package in scope", () => {
  expect(round(1.4)).toBe("~1");
});

it("loads the aspects again with the modules", async () => {
  vi.resetModules();
  const { Cart } = await import("../src/cart.ts");
  const { requests } = await import("../src/context.js");
  expect(requests.run("bob", () => new Cart().receipt())).toBe("total 110 for bob");
  vi.resetModules();
});
