/**
 * One connection to the program: a line with a request, and then records until either side ends.
 */
import type { Socket } from "node:net";
import { messageOf } from "../errors";
import { match } from "../pointcut/match";
import { resolveNames } from "../pointcut/named";
import { parsePointcut } from "../pointcut/parse";
import { loadedModules } from "../runtime/loaded-modules";
import { session } from "../runtime/session";
import { unobserved } from "./observe";
import { Outbox } from "./outbox";
import { startProbe, type Probe } from "./probe";
import type { ProcessRecord } from "./records";
import { MAX_REQUEST_LENGTH, parseRequest } from "./request";
import { SocketChannel } from "./socket-channel";

const REQUEST_TIMEOUT_MS = 5000;

/** Among the open join points of the modules that have loaded. */
function countJoinPoints(expression: string): number {
  const pointcut = resolveNames(parsePointcut(expression), {}, session.named);
  return loadedModules()
    .flatMap((module) => module.sites())
    .flatMap((site) => ("reads" in site ? [site.reads.shadow, site.writes.shadow] : [site.shadow]))
    .filter((shadow) => match(pointcut, shadow) !== false).length;
}

export class Client {
  private readonly channel: SocketChannel;
  private readonly outbox: Outbox;
  /** The request so far, and undefined once it has been answered. */
  private received: string | undefined = "";
  private probe: Probe | undefined;

  /**
   * @param refusal Why any request is refused. It waits for the request, since a client that
   *   writes to a closed socket never reads what was sent.
   */
  constructor(
    private readonly socket: Socket,
    private readonly identity: ProcessRecord,
    private readonly refusal?: string,
  ) {
    this.channel = new SocketChannel(socket);
    this.outbox = new Outbox(this.channel);
    socket.unref().setEncoding("utf8").setTimeout(REQUEST_TIMEOUT_MS);
    socket.on("data", (text: string) => unobserved(() => this.receive(text)));
    socket.on("timeout", () => socket.destroy());
    socket.on("error", () => socket.destroy());
    // A client asks for the last records by closing its half.
    socket.on("end", () => this.end());
    socket.on("close", () => this.end());
  }

  end(): void {
    unobserved(() => {
      const { probe } = this;
      this.probe = this.received = undefined;
      probe?.stop();
      if (probe) this.outbox.send({ type: "ended" });
      this.channel.end();
    });
  }

  private refuse(message: string): void {
    this.outbox.send({ type: "refused", message });
    this.end();
  }

  private receive(text: string): void {
    // Nothing follows a request, and reading whatever does would cost the program time.
    if (this.received === undefined) return void this.socket.destroy();
    this.received += text;
    const [line = "", rest] = this.received.split("\n", 2);
    if (line.length > MAX_REQUEST_LENGTH)
      return this.refuse(`The request is longer than ${MAX_REQUEST_LENGTH} characters.`);
    if (rest === undefined) return;

    this.received = undefined;
    this.socket.setTimeout(0);
    try {
      this.answer(line);
    } catch (error) {
      this.refuse(messageOf(error));
    }
  }

  private answer(line: string): void {
    if (this.refusal) return this.refuse(this.refusal);
    const request = parseRequest(line);
    this.outbox.send(this.identity);
    if (request.probe === "describe") return this.end();
    this.probe = startProbe(request, this.outbox);
    this.outbox.send({ type: "attached", joinPoints: countJoinPoints(request.pointcut) });
  }
}
