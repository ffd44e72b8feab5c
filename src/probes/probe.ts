/** A probe's life: from a request to advice and records, and back to nothing. */
import { every, followTimeOfDay } from "./clock";
import type { Collector } from "./collector";
import { observe, unobserved } from "./observe";
import type { Outbox } from "./outbox";
import type { ProbeKind, ProbeRequest } from "./request";
import { Top } from "./top";
import { Trace } from "./trace";
import { watch } from "./watch";

const TICK_MS = 200;

type CollectorFactory = (request: ProbeRequest, outbox: Outbox) => Collector<unknown>;

const COLLECTORS: Record<ProbeKind, CollectorFactory> = {
  watch,
  trace: (request, outbox) => new Trace(request, outbox),
  top: (request, outbox) => new Top(request, outbox),
};

export interface Probe {
  /** Sends what it holds, as the process exits. */
  flush(): void;
  /** Withdraws its advice, and sends what it holds. */
  stop(): void;
}

/** Throws if the pointcut is wrong. */
export function startProbe(request: ProbeRequest, outbox: Outbox): Probe {
  followTimeOfDay();
  const collector = COLLECTORS[request.probe](request, outbox);
  const withdraw = observe(request, collector, outbox.noteLoss);
  const stopTicking = every(TICK_MS, () =>
    unobserved(() => {
      collector.tick?.();
      if (outbox.hasRoom()) outbox.reportLosses();
    }),
  );

  function flush(): void {
    unobserved(() => {
      collector.flush?.();
      outbox.reportLosses();
    });
  }

  return {
    flush,
    stop() {
      stopTicking();
      withdraw();
      flush();
    },
  };
}
