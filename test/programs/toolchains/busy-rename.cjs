// Makes the first renames fail, as they do on Windows while another process has the file open.
const fs = require("node:fs");

const { renameSync } = fs;
let failures = Number(process.env.FAILURES);
fs.renameSync = (from, to) => {
  if (failures-- <= 0) return renameSync(from, to);
  const error = new Error("EPERM: operation not permitted, rename");
  throw Object.assign(error, { code: "EPERM", syscall: "rename" });
};
