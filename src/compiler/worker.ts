/** A build's worker thread. It takes files from the queue that all threads share. */
import { parentPort, workerData } from "node:worker_threads";
import { fileBuilder } from "./file-builder";
import { takePaths } from "./queue";
import type { WorkerData, WorkerMessage } from "./threads";

const { data, paths, next } = workerData as WorkerData;
const buildFile = fileBuilder(data);

for (const [index, path] of takePaths(paths, next)) {
  try {
    parentPort?.postMessage({ index, built: buildFile(path) } satisfies WorkerMessage);
  } catch {
    // The main thread tries the file again and reports the failure.
  }
}
