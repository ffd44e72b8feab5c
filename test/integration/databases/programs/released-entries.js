// Calls the functions whose results version 0.1.0 left in released-entries.json.
import { advise } from "weft-aop";
import { cache } from "weft-aop/aspects";
import { store } from "./store.js";

const options = { store, timeout: 60_000, ...JSON.parse(process.argv[2]) };
advise("execution(Shop->*(*))", cache({ ...options, receiver: (shop) => shop.id }));
const { Shop } = await import("./shop.js");

console.log(await new Shop("a").offer("tea"), await new Shop("a").nothing());
await store.disconnect();
