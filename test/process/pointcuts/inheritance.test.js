import { pointcutTable } from "../../support/pointcut-table.js";

pointcutTable(
  "subtypes and inherited methods",
  {
    "node_modules/orm/index.js": "exports.Model = class Model { save() {} static find() {} };",
    "node_modules/woven/index.js": "exports.Plugin = class Plugin { start() {} };",
    "base.js": `
    export class Base { /** @Audited */ run() {} stop() {} static make() {} }
    /** @implements {Runnable} */
    export class Task { run() {} }
    export const Stamped = (Parent) => class Stamp extends Parent { stamp() {} };`,
    "middle.js": `
    import { Base as Renamed } from "./base.js";
    export class Middle extends Renamed {}`,
    "leaves.js": `
    import { Middle } from "./middle.js";
    import { Stamped, Task } from "./base.js";
    import { Model } from "orm";
    import { Plugin } from "woven";
    export class Leaf extends Stamped(Middle) { own() {} }
    export class Override extends Middle { run() { super.run(); } }
    export class Stranger extends Stamped(Map) { own() {} }
    export class Chore extends Task { own() {} }
    export class Post extends Model { own() {} }
    export class Draft extends Post {}
    export class User extends Model {}
    export class Mailer extends Plugin { own() {} }`,
    "old.js": `
    import { inherits } from "node:util";
    import { EventEmitter } from "node:events";
    export function Socket() {}
    inherits(Socket, EventEmitter);
    Socket.prototype.own = function () {};`,
    "app.js": `
    import { Base, Task } from "./base.js";
    import { Middle } from "./middle.js";
    import { Leaf, Override, Stranger, Chore, Post, Draft, User, Mailer } from "./leaves.js";
    import { Socket } from "./old.js";
    for (const Class of [Base, Middle, Leaf, Override, Task]) new Class().run();
    for (const Class of [Leaf, Stranger, Chore, Post, Mailer, Socket]) new Class().own();
    for (const Class of [Leaf, Stranger]) new Class().stamp();
    for (const Class of [Post, Draft, User]) { new Class().save(); Class.find(); }
    new Leaf().stop(); Leaf.make(); new Stranger().has(1); new Mailer().start();`,
  },
  {
    "execution(Base->run(*))": "Base->run Base->run Base->run Base->run",
    "execution(Base+->run(*))": "Base->run Base->run Base->run Override->run Base->run",
    "execution(Base+->own|stamp*(*))": "Leaf->own Stamp->stamp",
    "execution(base#Base+->own(*))": "Leaf->own",
    "execution(leaves#Base+->own(*))": "",
    "execution(Stamp+->own(*))": "Leaf->own Stranger->own",
    "execution(Map+->own(*))": "Stranger->own",
    "execution(Model+->own(*))": "Post->own",
    "execution(woven/*#Plugin+->own(*))": "Mailer->own",
    "execution(woven#Plugin+->own(*))": "Mailer->own",
    "execution(woven#Plugin->start(*))": "Plugin->start",
    "execution(node:events#EventEmitter+->own(*))": "Socket->own",
    "execution(Runnable+->*(*))": "Task->run Chore->own",
    "execution(*->own(*)) && !within(Base+) && !within(Map|Model+)":
      "Chore->own Mailer->own Socket->own",
    "execution(Leaf->*(*))": "Leaf->own",
    "execution(Lea?->run(*))": "",
    "execution(Leaf->run(*))": "Leaf->run",
    "execution(Leaf::make(*))": "Leaf::make",
    "execution(Leaf->make(*))": "",
    "execution(Middle->run(*))": "Middle->run Middle->run Middle->run",
    "execution(Base|Leaf->stop(*))": "Base->stop",
    "execution(Stranger->has(*))": "Stranger->has",
    "execution(Post->save(*))": "Post->save Post->save",
    "execution(Post+->save(*))": "Post->save Post->save",
    "execution(Model+->save(*))": "Post->save Post->save User->save",
    "execution(Model->save(*))": "",
    "execution(User::find(*))": "User::find",
    "execution(Draft.*(*)) && matchInherited()": "Draft->save Draft::find",
    "within(Leaf) && matchInherited()": "Leaf->run Leaf->stamp Leaf->stop Leaf::make",
    "within(Leaf) && matchInherited() && @execution(Audited)": "Leaf->run",
    "execution(Leaf->run|own(*)) && !matchInherited()": "Leaf->own",
  },
  { includePaths: ["node_modules/woven"] },
);
