// Runs the module that each line of stdin names, in Vite's dev server, and prints its `result()`.
import { createInterface } from "node:readline";
import { createServer } from "vite";
import weft from "weft-aop/vite";

const server = await createServer({
  configFile: false,
  logLevel: "silent",
  appType: "custom",
  server: { middlewareMode: true, ws: false },
  plugins: [weft()],
});
for await (const url of createInterface({ input: process.stdin })) {
  try {
    console.log((await server.ssrLoadModule(url)).result());
  } catch (error) {
    console.log("failed:", error.message.split("\n")[0]);
  }
}
await server.close();
