import pg from "pg";
import { transactional } from "weft-aop/aspects";

export const pool = new pg.Pool();
// A lost connection fails its queries. Without listeners it would end the process too.
pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));

export const tx = transactional({
  concurrent: true,
  async begin() {
    const client = await pool.connect();
    try {
      await client.query("BEGIN");
      return client;
    } catch (error) {
      client.release(error);
      throw error;
    }
  },
  async commit(client) {
    const { command } = await client.query("COMMIT");
    if (command !== "COMMIT") throw new Error("A statement failed, so PostgreSQL rolled back.");
  },
  rollback: (client) => client.query("ROLLBACK"),
  release: (client) => client.release(),
  async savepoint(work, client, name) {
    await client.query(`SAVEPOINT ${name}`);
    try {
      await work(client);
      await client.query(`RELEASE SAVEPOINT ${name}`);
    } catch (error) {
      await client.query(`ROLLBACK TO SAVEPOINT ${name}`);
      throw error;
    }
  },
});

export const db = () => tx.currentOr(pool);
