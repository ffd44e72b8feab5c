import { pointcutTable } from "../../support/pointcut-table.js";

pointcutTable(
  "functions with no name of their own",
  {
    "lib/tools.js": `
    export const caught = (handler) => (...args) => handler(...args);
    export const first = (items, test) => items.filter((item) => test(item))[0];
    export const router = { get(path, ...handlers) { handlers.forEach((run) => run()); return router; } };`,
    "users.js": `
    import { caught as wrap, first } from "./lib/tools.js";
    export const remove = wrap(async () => {});
    export const price = first([1], (item) => item > 0);
    export class Users {
      /** @Admin */
      purge = wrap(() => this.constructor.name);
      static make() { return Object.freeze({ find() {}, count: wrap(() => 1) }); }
    }
    export class Admins extends Users { static needs() { return function allowed() {}; } }`,
    "app.js": `
    import { caught, router } from "./lib/tools.js";
    import { Admins, remove, Users } from "./users.js";
    router.get("/a", () => remove()).get("/b", caught(function* () {}));
    /** @Admin */
    router.get("/c", () => {}, caught(function wipe() {}));
    new Users().purge(); Users.make().find(); Users.make().count(); Admins.needs()();`,
  },
  {
    "passedTo(router.get(*))": 'router.get("/a") router.get("/b") router.get("/c") wipe',
    "passedTo(lib/tools#caught(*)) && within(./users)": "remove Users->purge make->count",
    "passedTo(*(*)) && execution(async *(*))": "remove",
    "returnedBy(Users::*(*))": "make->find make->count",
    "returnedBy(Users+::needs(*))": "allowed",
    "execution(remove(*))": "remove",
    "execution(price(*))": "",
    "execution(Users->purge(*)) || execution(make->count(*))": "Users->purge make->count",
    "@execution(Admin)": "wipe Users->purge",
    "within(Users)": "Users::make Users::make",
    "execution(remove(*)) && cflow(passedTo(router.get(*)))": "remove",
  },
);
