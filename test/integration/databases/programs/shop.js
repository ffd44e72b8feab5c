// One process of a shop whose prices are in a file. The test sends it commands, and gets answers.
import { readFileSync } from "node:fs";
import { advise } from "weft-aop";
import { cache } from "weft-aop/aspects";
import { store } from "./store.js";

const errors = [];
const options = {
  store,
  ttl: 600_000,
  timeout: Number(process.env.TIMEOUT),
  pause: Number(process.env.PAUSE),
  onError: (error) => errors.push(error.code ?? error.message),
};
const prices = cache({ ...options, name: "prices", tags: ["catalogue"] });
advise("execution(price(*))", prices);
advise("execution(Shop->*(*))", cache({ ...options, receiver: (shop) => shop.id }));

let runs = 0;
let resume;

async function price(item) {
  runs++;
  const { [item]: value, hold } = JSON.parse(readFileSync("prices.json", "utf8"));
  if (hold) await new Promise((resolve) => ((resume = resolve), process.send({ id: "held" })));
  return value;
}

class Shop {
  constructor(id) {
    this.id = id;
  }

  async offer(item) {
    runs++;
    if (item === "gin") throw new Error("sold out");
    return item && { item, at: new Date(0), cents: 5n };
  }
}

const COMMANDS = {
  price: (item) => price(item),
  offer: (id, item) => new Shop(id).offer(item).catch(String),
  evict: (eviction) => prices.evict(eviction),
  resume: () => resume(),
  /** What has happened since it was last asked. */
  news: () => ({ runs: [runs, (runs = 0)][0], errors: errors.splice(0) }),
};

process.on("message", async ({ id, command, args }) => {
  process.send({ id, answer: await COMMANDS[command](...args) });
});
process.on("disconnect", () => process.exit());
process.send({ id: "started" });
