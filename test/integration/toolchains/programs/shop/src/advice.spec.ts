import { advised } from "./journal";
import { Shop } from "./shop";

test("advice runs by tag and by types, and shares modules with the test", () => {
  expect(new Shop().label()).toBe(`${process.env.PRICE ?? 50} EACH`);
  expect(advised).toEqual(["tag", "types"]);
});

test("a stack names the line of the source", () => {
  let stack;
  try {
    new Shop().close();
  } catch (error) {
    stack = (error as Error).stack;
  }
  expect(stack).toContain("shop.ts:18:");
});
