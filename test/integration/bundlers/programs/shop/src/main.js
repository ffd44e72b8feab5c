#!/usr/bin/env node
import "weft-aop/required";
import { Coupon, Money } from "../vendor/base.js";
import { requests } from "./context.js";
import { Savings, User } from "./data/models/user.js";
import { Orders } from "./orders.ts";
import { tax } from "./tax.cjs";

Error.stackTraceLimit = 50;
let attempts = 0;

async function connect() {
  if (++attempts < 3) throw new Error("busy");
  return `connected at attempt ${attempts}`;
}

const largest = () => Math.max(1, 2);

async function main() {
  console.log(requests.run("ada", () => new Orders().place()));
  console.log(new User().save(), new User().print(), new User().name);
  console.log(new Savings().read());
  console.log([new Money(), new Coupon()].length);
  console.log(tax(100), largest(), Math.max(1, 2));
  console.log(await connect());
  console.log((await import("./lazy.js")).greet());
  try {
    requests.run("bob", () => new Orders().cancel());
  } catch (error) {
    console.log(...[/orders\.ts:\d+:\d+/, /main\.js:\d+/].map((at) => at.exec(error.stack)?.[0]));
  }
}

// A minifier that inlines a function may map all its lines to the call.
globalThis.main = main;
setImmediate(main);
