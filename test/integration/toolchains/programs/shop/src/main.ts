import { advised } from "./journal";
import { Shop } from "./shop";

console.log(new Shop().label(), advised.join());
