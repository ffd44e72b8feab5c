import { Kysely, PostgresDialect, sql } from "kysely";
import pg from "pg";
import { transactional } from "weft-aop/aspects";

const pool = new pg.Pool();
pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
export const kysely = new Kysely({ dialect: new PostgresDialect({ pool }) });

const checked = (work) => (trx) => work(trx).then(() => sql`SELECT 1`.execute(trx));

export const tx = transactional({
  concurrent: true,
  run: async (work) => kysely.transaction().execute(checked(work)),
  async savepoint(work, trx, name) {
    await sql`SAVEPOINT ${sql.id(name)}`.execute(trx);
    try {
      await work(trx);
      await sql`RELEASE SAVEPOINT ${sql.id(name)}`.execute(trx);
    } catch (error) {
      await sql`ROLLBACK TO SAVEPOINT ${sql.id(name)}`.execute(trx);
      throw error;
    }
  },
});

export const db = () => tx.currentOr(kysely);
