import { Price, unit } from "./prices";

interface Labelled {
  label(): string;
}

export class Shop implements Labelled {
  /** @Discounted */
  price(): number {
    return Price.Base;
  }

  label(): string {
    return `${this.price()} ${this.suffix()}`;
  }

  close(): never {
    throw new Error("closed");
  }

  private suffix(): string {
    return unit();
  }
}
