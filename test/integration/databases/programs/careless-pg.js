// Takes any answer to COMMIT for a commit, and lets a late branch write through the pool. It shows
// that the invariant can be broken, and it also runs on version 0.1.0.
import pg from "pg";
import { transactional } from "weft-aop/aspects";

const pool = new pg.Pool();
pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));

export const tx = transactional({
  concurrent: true,
  async begin() {
    const client = await pool.connect();
    await client.query("BEGIN");
    return client;
  },
  commit: (client) => client.query("COMMIT").then(() => client.release()),
  rollback: (client) => client.query("ROLLBACK").finally(() => client.release()),
});

export const db = () => tx.current() ?? pool;
