import { expect, it } from "vitest";
import { Cart } from "../src/cart.ts";
import { currentUser } from "../src/context.js";
import { count, load, twice } from "../src/shapes.js";

it("runs some of each file", async () => {
  expect(new Cart().receipt()).toContain("total 110");
  expect([currentUser(), ...count(2), twice(2), await load()]).toEqual(["nobody", 0, 1, 4, "none"]);
});
