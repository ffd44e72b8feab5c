// Prints the order of reactions, and which rejections go unhandled, around functions that are not
// async and return promises.
import { setImmediate as tick } from "node:timers/promises";

process.on("unhandledRejection", (error) => console.log("unhandled", error.message));
process.on("rejectionHandled", () => console.log("handled late"));
const ignore = () => {};
const failing = (name) => tick().then(() => Promise.reject(new Error(name)));

const same = (promise) => promise;
const logged = (promise) => (ignore(), promise);
const last = (items) => items[items.length - 1];
const lastOf = (items) => last(items);
const take = (items) => items.pop();
const fresh = (name) => failing(name);
const relayed = (name) => fresh(name);

function guarded(name) {
  const promise = failing(name);
  promise.catch(ignore);
  return promise;
}

let started;
const startOnce = () => (started ??= failing("started once"));

const handled = (name) => {
  const promise = failing(name);
  promise.catch(ignore);
  return promise;
};

class Task extends Promise {}
const subclassed = (name) => Task.reject(new Error(name));

const steps = [
  () => same(handled("an argument")),
  () => logged(handled("an argument of a busy function")),
  () => last([handled("an element")]),
  () => lastOf([handled("an element, twice removed")]),
  () => guarded("with its own catch"),
  () => fresh("ignored"),
  () => relayed("ignored, twice removed"),
  () => relayed("caught").catch(ignore),
  () => subclassed("of a subclass"),
  () => subclassed("of a subclass, caught").catch(ignore),
  () => {
    const promise = failing("handled afterwards");
    take([promise]);
    promise.catch(ignore);
  },
  async () => {
    startOnce();
    try {
      await startOnce();
    } catch {
      console.log("awaited");
    }
  },
  async () => {
    const promise = fresh("handled too late");
    await tick().then(tick).then(tick);
    promise.catch(ignore);
  },
  () => {
    const ready = tick();
    ready.then(() => console.log("first"));
    lastOf([ready]).then(() => console.log("second"));
    Promise.resolve(same(ready)).finally(() => console.log("third"));
    ready.then(() => console.log("fourth"));
  },
];

for (const step of steps) {
  step();
  for (let i = 0; i < 5; i++) await tick();
}
