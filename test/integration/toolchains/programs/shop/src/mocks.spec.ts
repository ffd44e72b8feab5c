import { advise } from "weft-aop";
import { Shop } from "./shop";

const dozen = "a dozen";
jest.mock("./prices", () => ({ Price: { Base: 100 }, unit: () => dozen }));

test("a mock is hoisted, and a test can add advice", () => {
  const handle = advise("execution(Shop->price(*))", { around: () => 1, order: -1 });
  expect(new Shop().label()).toBe("1 A DOZEN");
  handle.remove();
});
