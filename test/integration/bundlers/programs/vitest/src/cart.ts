import { rate } from "./rates.js";

function tax(price: number): number {
  if (price < 0) throw new Error("no refunds");
  return price / 10;
}

export const total = (price: number, tip = 0): number => (price + tax(price) + tip) * rate();

export function neverCalled(flag: boolean): string {
  return flag ? "yes" : "no";
}

export class Cart {
  receipt(): string {
    return `total ${total(100)}`;
  }
}
