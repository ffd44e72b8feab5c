// Prints whose transaction a callback of pg finds itself in.
import { AsyncResource } from "node:async_hooks";
import { promisify } from "node:util";
import { advise } from "weft-aop";
import { pool, tx } from "./database.js";

advise("execution(request(*))", tx);

async function request(work) {
  return work();
}

let finish;
const other = await new Promise((started) => {
  void request(async () => {
    // The pool opens a second socket here, and so in this request's context.
    await pool.query("SELECT 1");
    started(tx.current());
    await new Promise((resolve) => (finish = resolve));
  });
});

await request(async () => {
  const own = tx.current();
  const whose = () =>
    ({ [own.processID]: "own", [other.processID]: "other" })[tx.current()?.processID];
  const ask = (wrap) =>
    new Promise((resolve) =>
      own.query(
        "SELECT 1",
        wrap(() => resolve(whose())),
      ),
    );

  console.log("callback:", await ask((callback) => callback));
  console.log("bound:", await ask((callback) => AsyncResource.bind(callback)));
  console.log("promise:", await promisify(own.query).call(own, "SELECT 1").then(whose));
});
finish();
await pool.end();
