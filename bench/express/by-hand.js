// The bank of fixtures/bank with its five concerns written by hand, to be run without Weft.
import express from "express";
import { Bank } from "../../fixtures/bank/bank.js";
import { begin, commit, database, ownerOf, rollback } from "../../fixtures/bank/database.js";
import { logger } from "../../fixtures/bank/logger.js";
import { serve } from "../../fixtures/bank/server.js";
import { currentUser } from "../../fixtures/bank/user.js";

function checkOwner(account) {
  const user = currentUser.getStore();
  if (user === undefined || ownerOf.get(account) !== user)
    throw Object.assign(new Error("Access is denied"), { statusCode: 403 });
}

class TangledBank extends Bank {
  #rates = new Map();

  transfer(from, to, amount) {
    const start = performance.now();
    const entry = (outcome) => ({
      joinPoint: "execution(Bank->transfer)",
      args: [from, to, amount],
      ...outcome,
      ms: Math.round((performance.now() - start) * 1000) / 1000,
    });
    try {
      checkOwner(from);
      begin.run();
      const result = super.transfer(from, to, amount);
      commit.run();
      logger.info(entry({ result }), "Bank.transfer returned");
      return result;
    } catch (err) {
      if (database.inTransaction) rollback.run();
      logger.error(entry({ err }), "Bank.transfer failed");
      throw err;
    }
  }

  account(id) {
    checkOwner(id);
    return super.account(id);
  }

  rate(source, target) {
    const key = JSON.stringify([source, target]);
    const kept = this.#rates.get(key);
    if (kept && kept.until > Date.now()) return kept.rate;
    const rate = super.rate(source, target);
    this.#rates.set(key, { rate, until: Date.now() + 60_000 });
    return rate;
  }
}

const app = express();
app.response.json = function json(body) {
  return express.response.json.call(this.set("Cache-Control", "no-store"), body);
};
serve(new TangledBank(), app);
