export interface Item {
  price: number;
}

export class Shop {
  private priceOf(item: Item): number {
    return item.price;
  }

  total(item: Item): number {
    return this.priceOf(item);
  }
}
