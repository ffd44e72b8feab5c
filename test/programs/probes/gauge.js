// Preloaded into a server that has --expose-gc. It answers each line of input with a line of JSON.
import { createInterface } from "node:readline";
import { activeBindings } from "../../../dist/runtime/registry.js";

function bytesInUse() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

createInterface(process.stdin).on("line", (question) => {
  const { user, system } = process.cpuUsage();
  const probes = activeBindings().filter(({ label }) => label.includes("weft ")).length;
  const bytes = question === "memory" ? bytesInUse() : undefined;
  console.log(JSON.stringify({ cpuMs: (user + system) / 1000, probes, bytes }));
});
