// What watch, trace and top cost the bank fixture, while they are attached and after they have
// gone.
import os from "node:os";
import { BANK_METHODS, startBank } from "../test/support/bank-under-load.js";
import { median, printTable } from "./support.js";

const WARM_UP = 6000;
const SPELL = 320;

/** Transfers for each second of the server's own processor time, which other work disturbs less. */
async function throughput(bank) {
  const before = await bank.gauge();
  const sent = await bank.load(SPELL);
  const after = await bank.gauge();
  return (sent / (after.cpuMs - before.cpuMs)) * 1000;
}

/** Short spells in turn with a server that is never attached to. */
async function share(watched, control, rounds) {
  for (const bank of [watched, control]) await bank.load(WARM_UP / 3);
  const ratios = [];
  for (let i = 0; i < rounds; i++)
    ratios.push((await throughput(watched)) / (await throughput(control)));
  return `${(median(ratios) * 100).toFixed(0)}%`;
}

async function measure(kind, watched, control, rounds) {
  const { group, server } = watched;
  const command = group.weft(kind, BANK_METHODS, "--pid", server.pid, "--out", os.devNull);
  while ((await watched.gauge()).probes === 0) await watched.load(SPELL);
  const attached = await share(watched, control, rounds);
  command.child.kill("SIGINT");
  await command.ended;
  return [kind, attached, await share(watched, control, rounds)];
}

export async function probes({ rounds = 31 }) {
  const [watched, control] = await Promise.all([startBank(), startBank()]);
  try {
    for (const bank of [watched, control]) await bank.load(WARM_UP);
    const rows = [["none yet", "", await share(watched, control, rounds)]];
    for (const kind of ["watch", "trace", "top"])
      rows.push(await measure(kind, watched, control, rounds));
    printTable("The bank's throughput, against a server that is left alone", [
      ["Command", "Attached", "Afterwards"],
      ...rows,
    ]);
  } finally {
    await Promise.all([watched.stop(), control.stop()]);
  }
}
