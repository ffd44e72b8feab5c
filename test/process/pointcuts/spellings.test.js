import { pointcutTable } from "../../support/pointcut-table.js";

pointcutTable(
  "methods in older spellings",
  {
    "app.js": `
    function Base() { var self = this; self.close = function () {}; }
    Base.prototype = { run: function () {} };
    class Kid extends Base { run() {} }
    function Old() {}
    Old.prototype = Object.create(Base.prototype);
    Old.prototype.run = function () {};
    Old.prototype.send = transmit;
    function transmit() {}
    function find() {}
    const repo = { find };
    for (const Class of [Base, Kid, Old]) new Class().run();
    new Base().close(); new Old().send(); repo.find();`,
  },
  {
    "execution(Base+->run(*))": "Base->run Kid->run Old->run",
    "execution(Kid+->run(*))": "Kid->run",
    "execution(Base->close(*))": "Base->close",
    "execution(Old->*(*))": "Old->run transmit",
    "execution(Base->send(*))": "",
    "execution(repo->find(*))": "find",
    "execution(repo->*(*))": "",
  },
);

pointcutTable(
  "calls through lazy and optional spellings",
  {
    "app.js": `
    let first, second, other = process.argv;
    first ??= require("node:os");
    second = second || require("node:os");
    other = other || require("node:os");
    first.arch(); second.type(); other.join();
    Date.now?.call(Date); Date?.now.call(Date); Date.now.bind(undefined)();
    globalThis.done = import("node:os").then(({ release }) => release());`,
  },
  {
    "call(node:os#*(*))": "node:os#arch node:os#type node:os#release",
    "call(Date.now(*))": "Date.now Date.now Date.now",
  },
  { formats: ["commonjs"] },
);

pointcutTable(
  "overloads",
  {
    "app.js": 'import "./users.ts";',
    "users.ts": `
    /** @Admin */
    export function drop(id: number): void;
    export function drop(id: string): void;
    export function drop(id: unknown) {}
    export function keep() {}
    abstract class Users {
      /** @Admin */ abstract hidden(): void; // weft-ignore stray-tag
      list() {}
      /** @Admin */ remove(): void;
      remove(id?: number) {}
    }
    drop(1); keep(); Users.prototype.list(); Users.prototype.remove();`,
  },
  { "@execution(Admin)": "drop Users->remove" },
  { formats: ["module"] },
);
