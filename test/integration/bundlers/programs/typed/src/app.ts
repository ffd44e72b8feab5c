import { Item, Shop } from "./shop";

const item: Item = { price: 21 };
console.log(new Shop().total(item));
