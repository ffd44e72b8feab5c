import { codeOf } from "../errors";

const kill = process.kill.bind(process);

export function isRunning(pid: number): boolean {
  try {
    // Signal 0 is never delivered.
    return kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
