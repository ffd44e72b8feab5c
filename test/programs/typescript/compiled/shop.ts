/* eslint-disable -- It has every form of the syntax, wise or not. */
import { Cached, Service } from "./marks.js";
interface Priced {
  price(): number;
}
const wrap = <T>(fn: T) => fn;

@Service()
export class Shop implements Priced {
  @Cached({ ttl: 5 }) price(): number {
    return this.hidden();
  }
  @Cached({ ttl: 1 }) static make() {
    return new Shop();
  }
  private hidden() {
    return 1;
  }
  /** @AdminOnly */
  remove(id: string): void;
  remove(id: number): void;
  remove(id: unknown) {}
}

/** @AdminOnly("wrapped") */
export const purge = wrap(() => {});

const shop = Shop.make();
shop.price();
shop.remove(1);
purge();
