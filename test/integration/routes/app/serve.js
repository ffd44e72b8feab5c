// Serves one framework's routes on the loopback interface, and prints the answers to some requests.
import { once } from "node:events";
import { createServer } from "node:http";

const [framework, ...requests] = process.argv.slice(2);
const { default: listener } = await import(`./routes/${framework}.js`);
const server = createServer(listener).listen(0, "127.0.0.1");
await once(server, "listening");

for (const request of requests) {
  const [method, path, role = "guest"] = request.split(" ");
  const url = `http://127.0.0.1:${server.address().port}${path}`;
  const response = await fetch(url, { method, headers: { "x-role": role } });
  const body = await response.text();
  console.log(response.ok ? body.replaceAll('"', "") : response.status);
}
server.closeAllConnections();
server.close();
