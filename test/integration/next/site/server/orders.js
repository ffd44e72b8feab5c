import "weft-aop/required";
import { requests } from "./context";

class Orders {
  async list() {
    return "orders";
  }
}

export const ordersOf = (user) => requests.run(user, () => new Orders().list());
