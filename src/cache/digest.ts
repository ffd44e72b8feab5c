import { hash } from "node:crypto";

export const DIGEST_LENGTH = 32;

/** The first half of a SHA-256, in hexadecimal. */
export function digest(data: string | Uint8Array): string {
  return hash("sha256", data).slice(0, DIGEST_LENGTH);
}
