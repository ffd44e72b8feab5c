/* eslint-disable -- It has every form of the syntax, wise or not. */
const mark: any = (_: unknown, key: unknown, index: unknown) => void console.log(key, typeof index);
const chain = () => ({ required: () => mark });
const key = "computed";
class Bag {
  constructor(@mark first: number, @mark ...items: string[]) {
    console.log(items);
  }
  @mark [key]() {
    return 1;
  }
  add(@mark ...items: number[]) {
    return items.length;
  }
}
console.log(new Bag(1, "a", "b").add(1, 2, 3), Bag.length, Bag.prototype.add.length);
export {};
