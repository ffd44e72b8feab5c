// Passes awkward values through watched functions, and prints whatever that set off.
import { IncomingMessage } from "node:http";
import { inspect } from "node:util";

const touched = [];
const touch = (what) => () => void touched.push(what);
const traps = new Proxy({}, { get: (_, trap) => void touched.push(trap) });

class Account {
  owner = "alice";
  apiKey = "hunter2";
}

class Api {
  echo(label, value) {
    return value;
  }
  change(label, list) {
    list.push("later");
  }
  fail(label, thrown) {
    throw thrown;
  }
  login(label, password, { token }, ...rest) {
    return [password, token, rest].length;
  }
  createToken() {
    return "hunter2";
  }
  same(label, promise) {
    return promise;
  }
}

const api = new Api();
const revoked = Proxy.revocable({}, {});
revoked.revoke();
const cycle = {};
cycle.self = cycle;
const request = Object.assign(new IncomingMessage(null), {
  method: "GET",
  url: "/a?page=2&access_token=hunter2",
  rawHeaders: ["Authorization", "hunter2"],
});

const hooks = { toJSON: touch("toJSON"), toString: touch("toString") };
Object.defineProperty(hooks, "lazy", { get: touch("getter"), enumerable: true });
Object.defineProperty(hooks, Symbol.toStringTag, { get: touch("tag") });
hooks[inspect.custom] = touch("inspect");

api.echo("hooks", hooks);
api.echo("proxy", new Proxy({}, traps));
api.echo("revoked", revoked.proxy);
api.echo("heir of a proxy", Object.create(new Proxy({}, traps)));
api.echo("cycle", cycle);
api.echo("primitives", [undefined, NaN, 10n, Symbol("s"), null]);
api.echo("built-ins", [new Date(0), /a/, Buffer.alloc(3), new Set([1]), Promise.resolve()]);
api.echo("map", new Map().set("a", 1).set("password", "hunter2"));
api.echo("advised fields", new Account());
api.echo("request", request);
api.echo("texts", ["postgres://me:hunter2@db/x", "Cookie", "hunter2"]);
api.echo("bodies", ['{"user":"al","password": "hunter2"}', "Bearer hunter2"]);
api.echo("large", ["x".repeat(1e6), Array(1e6).fill(Array(1e3).fill({ a: 1 }))]);
api.echo("controls", "\x1b[2J\x9b\n\u202e");
api.change("changed", ["first"]);
api.login("parameters", "hunter2", { token: "hunter2", page: 1 }, 2);
api.createToken("result");

const errors = {
  error: Object.assign(new (class Refusal extends Error {})("no"), { code: 7, secret: "hunter2" }),
  "time-out": new DOMException("too slow", "TimeoutError"),
  "thrown text": "oops",
  "thrown proxy": new Proxy({}, traps),
};
for (const [label, thrown] of Object.entries(errors)) {
  try {
    api.fail(label, thrown);
  } catch (caught) {
    if (caught !== thrown) touched.push("another error");
  }
}

const promise = Promise.resolve(5);
if (api.same("promise", promise) !== promise) touched.push("another promise");
await promise;

// A probe's own work now reaches a watched function.
const { from } = Buffer;
Buffer.from = (...args) => api.echo("from the probe", from(...args));
api.echo("replaced built-in", 1);
Buffer.from = from;

console.log(JSON.stringify(touched));
