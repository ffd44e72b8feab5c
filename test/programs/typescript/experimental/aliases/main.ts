/* eslint-disable -- It has every form of the syntax, wise or not. */
import { d } from "../metadata/reflect.js";
import {
  Cents,
  Color,
  Handler,
  Id,
  List,
  Maybe,
  Names,
  Repo,
  Row,
  Status,
  Store,
  When,
} from "./index.js";
class Order {
  @d status!: Status;
  @d total!: Cents;
  @d note!: Maybe;
  @d list!: List;
  @d handler!: Handler;
  @d when!: When;
  @d row!: Row;
  @d names!: Names;
  @d color!: Color;
  @d id!: Id;
  @d repo!: Repo;
  @d store!: Store;
  @d either!: Status | Color;
  @d optional?: Status | undefined;
}
