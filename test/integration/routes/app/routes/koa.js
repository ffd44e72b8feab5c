import Router from "@koa/router";
import Koa from "koa";

const router = new Router()
  .get("/tags", (context) => {
    context.body = ["a"].map((tag) => tag.toUpperCase());
  })
  .post("/admin/wipe", async (context) => {
    context.body = "wiped";
  });

const app = new Koa().use(router.routes());
app.silent = true;

export default app.callback();
