/**
 * Takes the place of runtime/index.ts in a bundle. Woven modules import it there, and no global is
 * set, so that several bundles can share a process and each keep its own advice.
 */
import { load } from "../../runtime/module";
import { operators } from "../../runtime/operators";

export const runtime = Object.freeze({ load, operators });
