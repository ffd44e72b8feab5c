import createKnex from "knex";
import { transactional } from "weft-aop/aspects";

export const knex = createKnex({ client: "pg", connection: {} });

const checked = (work) => (trx) => work(trx).then(() => trx.raw("SELECT 1"));

export const tx = transactional({
  concurrent: true,
  run: async (work) => knex.transaction(checked(work)),
  savepoint: async (work, trx) => trx.transaction(checked(work)),
});

export const db = () => tx.currentOr(knex);
