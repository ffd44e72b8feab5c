export const from = "lib.ts";
