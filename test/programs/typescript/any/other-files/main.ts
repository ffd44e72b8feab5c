import * as barrel from "./barrel.js";
import { Flag } from "./flags.js";
import { Base, Inlined, PREFIX } from "./lib.js";

enum Derived {
  Same = Base.First,
  Next,
  Text = Base.Text,
  Joined = `${PREFIX}q`,
}
console.log(Object.keys(barrel).sort(), Derived, Inlined.On, Flag.Up, Everywhere.Here);
