export class Item {
  price() {
    return 100;
  }
}
