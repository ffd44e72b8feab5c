/** What the loader can tell doubles and live reflection beyond the modules that have loaded. */
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";

export interface Outlook {
  /** The pointcuts under `open`, without those of aspects. */
  open: readonly Pointcut[];
  /**
   * Reads the files in scope that may hold a match for one of `wanted`, and lists the sites that
   * loading them would open.
   */
  survey(wanted: readonly Pointcut[]): Shadow[];
}

export const outlook: Outlook = { open: [], survey: () => [] };
