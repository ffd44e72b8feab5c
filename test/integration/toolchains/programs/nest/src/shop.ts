import { Injectable } from "@nestjs/common";

@Injectable()
export class Prices {
  /** @Discounted */
  base(): number {
    return 100;
  }
}

@Injectable()
export class Shop {
  constructor(private readonly prices: Prices) {}

  label(): string {
    return `${this.prices.base()} ${this.unit()}`;
  }

  private unit(): string {
    return "each";
  }
}
