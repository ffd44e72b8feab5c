enum State {
  Placed = "placed",
}

export class Orders {
  place(): State {
    return this.store();
  }

  private store(): State {
    return State.Placed;
  }

  private refuse(): never {
    throw new Error("refused");
  }

  cancel(): void {
    this.refuse();
  }
}
