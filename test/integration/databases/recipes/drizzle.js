import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";
import { transactional } from "weft-aop/aspects";

const pool = new pg.Pool();
pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
export const orm = drizzle(pool);

const checked = (work) => (trx) => work(trx).then(() => trx.execute("SELECT 1"));

export const tx = transactional({
  concurrent: true,
  run: async (work) => orm.transaction(checked(work)),
  savepoint: async (work, trx) => trx.transaction(checked(work)),
});

export const db = () => tx.currentOr(orm);
