import { DataSource } from "typeorm";
import { transactional } from "weft-aop/aspects";

export const dataSource = await new DataSource({ type: "postgres" }).initialize();

const checked = (work) => (manager) => work(manager).then(() => manager.query("SELECT 1"));

export const tx = transactional({
  concurrent: true,
  run: async (work) => dataSource.transaction(checked(work)),
  savepoint: async (work, manager) => manager.transaction(checked(work)),
});

export const db = () => tx.currentOr(dataSource.manager);
