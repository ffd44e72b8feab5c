import { expect, it, vi } from "vitest";
import { func } from "weft-aop/mock";
import { Cart } from "../src/cart.ts";

const { rate } = vi.hoisted(() => ({ rate: vi.fn(() => 2) }));
vi.mock("../src/rates.js", () => ({ rate }));
vi.mock("../src/context.js", () => ({ currentUser: () => "a mock" }));

it("hoists vi.mock in a woven file, for aspects too", () => {
  func("src/cart#tax", 0);
  expect(new Cart().receipt()).toBe("total 200 for a mock");
});
