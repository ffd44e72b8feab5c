import { advise } from "weft-aop";
import { double } from "weft-aop/mock";
import { reflectClass, reflectFile } from "weft-aop/reflection";
import { Item } from "./shop/stock/item.js";

const item = new Item();
console.log(reflectClass(Item).getInstances().length, "instance");

advise("execution(**/stock/i*#Item->price(*))", { around: (call) => `advised ${call.proceed()}` });
console.log(item.price());

double(Item, { price: 5 });
console.log(item.price());

try {
  reflectFile("app.js");
} catch (error) {
  console.log(error.message.split(",")[0]);
}
