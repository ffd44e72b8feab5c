// Two orders at once, of which one fails.
import { setTimeout as sleep } from "node:timers/promises";

class Stock {
  async reserve(item) {
    await sleep(10);
    if (item === "gin") throw new RangeError("sold out");
    return { item, shelf: 4 };
  }
}

class Prices {
  of(item) {
    return item.length;
  }
}

class Shop {
  async buy(item, password) {
    const [reserved] = await Promise.all([new Stock().reserve(item), this.signIn(password)]);
    return [1, 2, 3, 4, 5].reduce((sum) => sum + new Prices().of(reserved.item), 0);
  }

  signIn(password) {
    return sleep(20, password !== "");
  }
}

const orders = await Promise.allSettled(
  ["tea", "gin"].map((item) => new Shop().buy(item, "hunter2")),
);
console.log(orders.map(({ status }) => status).join());
