import { pointcutTable } from "../../support/pointcut-table.js";

pointcutTable(
  "fields",
  {
    "account.js": `
    export class Account {
      /** @Audited */
      balance = 10;
      #pin = 1;
      static count = 0;
      static #key = 0;
      constructor() {
        /** @protected @Audited */
        this.owner = "Ada";
      }
      get label() { return "label"; }
      set label(value) {}
      rotate() { this.#pin++; Account.#key = 1; }
    }
    export function Old() { this.size = 1; }
    export class Unrelated { balance = 0; }`,
    "app.js": `
    import { Account, Old, Unrelated } from "./account.js";
    const account = new Account();
    account.balance; account.rotate(); Account.count = 1; account.label; account.label = 1; account.owner;
    account.undeclared = 1; new Old().size; new Unrelated().balance = 1;`,
  },
  {
    "access(Account->balance)": "get:Account->balance",
    "access(*->balance)": "get:Account->balance set:Unrelated->balance",
    "set(Account->balance)": "",
    "access(Account->owner)": "set:Account->owner get:Account->owner",
    "get(Account->*)":
      "get:Account->balance get:Account->#pin get:Account->label get:Account->owner",
    "set(Account::*)": "set:Account::#key set:Account::count",
    "access(Account->count)": "",
    "access(private Account.*)": "get:Account->#pin set:Account->#pin set:Account::#key",
    "set(Account->pin)": "set:Account->#pin",
    "get(protected *->*)": "get:Account->owner",
    "access(Account->label)": "get:Account->label set:Account->label",
    "access(Account->undeclared|rotate)": "",
    "access(Old->size)": "set:Old->size get:Old->size",
    "@access(Audited)": "set:Account->owner get:Account->balance get:Account->owner",
    "@access(Audited) && set(*->*)": "set:Account->owner",
    "@execution(Audited)": "",
    "within(Account)": "Account->constructor Account->rotate",
  },
);

const READ = "get:Box->";
const WRITE = "set:Box->";

pointcutTable(
  "ways to reach a field",
  {
    "node_modules/pkg/index.js": "exports.bump = (box) => { box.outside = box.outside + 1; };",
    "box.js": `
    export class Box { compound = 1; logical = 1; picked = 1; assigned = 1; outside = 1; computed = 1; again = 1; }
    export class Copied { value = 1; }`,
    "crate.js": `
    import { Box } from "./box.js";
    export class Crate extends Box { again = 2; extra = 1; }`,
    "app.js": `
    import assert from "node:assert";
    import { bump } from "pkg";
    import { Box, Copied } from "./box.js";
    import { Crate } from "./crate.js";
    const box = new Box();
    box.compound += 1; box.compound++; box.logical ??= 2; box.logical &&= 2;
    const { picked } = box;
    [box.picked] = [picked];
    Object.assign(box, { assigned: 2 }); bump(box); Reflect.set(box, "comp" + "uted", 2);
    const crate = new Crate();
    crate.again = 3; crate.extra = 3;
    const copied = new Copied();
    assert.deepStrictEqual([JSON.stringify(copied), { ...copied }, structuredClone(copied)], ['{"value":1}', { value: 1 }, { value: 1 }]);`,
  },
  {
    "access(Box->compound)": `${READ}compound ${WRITE}compound ${READ}compound ${WRITE}compound`,
    "access(Box->logical)": `${READ}logical ${READ}logical ${WRITE}logical`,
    "access(Box->picked)": `${READ}picked ${WRITE}picked`,
    "access(Box->assigned|computed)": `${WRITE}assigned ${WRITE}computed`,
    "access(Box->outside)": `${READ}outside ${WRITE}outside`,
    "set(Box+->extra)": "set:Crate->extra",
    "set(Box->extra)": "",
    "access(Copied->value)": "get:Copied->value get:Copied->value get:Copied->value",
  },
);

pointcutTable(
  "a field that a subclass declares again",
  {
    "box.js": "export class Box { size = 1; }",
    "app.js": `
    import { Box } from "./box.js";
    class Crate extends Box { size = 2; other = 1; }
    class Bag extends Map { size = 2; }
    const crate = new Crate();
    crate.size = 3; crate.other = 3; new Bag().size = 3;`,
  },
  {
    "set(Box->size)": "set:Crate->size",
    "set(Box->*)": "set:Crate->size",
    "set(Box+->size)": "set:Crate->size",
    "set(Crate->size)": "set:Crate->size",
  },
);
