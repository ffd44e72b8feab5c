import { Model } from "../../../vendor/base.js";

export class User extends Model {
  name = "ada";

  save() {
    return "saved";
  }
}

export class Account {
  read() {
    return "balance";
  }
}

export class Savings extends Account {}
