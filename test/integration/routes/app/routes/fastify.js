import Fastify from "fastify";

const app = Fastify();
app.get("/tags", () => ["a"].map((tag) => tag.toUpperCase()));
app.register(async (plugin) => {
  plugin.post("/admin/wipe", {
    async handler() {
      return "wiped";
    },
  });
});
await app.ready();

export default app.routing;
