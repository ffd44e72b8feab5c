// Answers each request with its process and its price, on a socket in its folder.
import { createServer } from "node:http";
import { resolve } from "node:path";

function price() {
  return 100;
}

const server = createServer((request, response) => {
  response.setHeader("connection", "close");
  response.end(JSON.stringify({ pid: process.pid, price: price() }));
});
server.listen(resolve("shop.sock"), () => process.send("ready"));
