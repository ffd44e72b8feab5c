/** What a probe shows of a call: its place, arguments, result and error. */
import type { StaticPart } from "../pointcut/static-part";
import { Call } from "../runtime/invocation";
import { parametersOf, type Parameters } from "../runtime/parameters";
import { Previewer } from "./preview";
import type { ErrorPreview, Place, Preview } from "./records";
import type { ProbeRequest } from "./request";
import { REDACTED, secretsFor } from "./secrets";

const places = new WeakMap<StaticPart, Place>();

/** The same object at every call of a join point. */
export function placeOf(call: Call): Place {
  const part = call.getStaticPart();
  let place = places.get(part);
  if (!place) {
    place = { joinPoint: call.toString(), file: part.file, line: part.line };
    places.set(part, place);
  }
  return place;
}

/** At a call or a `new`, only the function that is reached knows its parameters. */
function parametersAt(call: Call): Parameters {
  const { target, body } = Call.partsOf(call);
  const callee = target.subject ?? (call.kind === "call" ? body : undefined);
  return callee ? parametersOf(callee) : target.shadow;
}

export interface CallPreviews {
  args(call: Call): Preview[];
  result(call: Call, value: unknown): Preview | undefined;
  error(thrown: unknown): ErrorPreview;
}

export function callPreviews(request: ProbeRequest, usualDepth: number): CallPreviews {
  const secrets = secretsFor(request.redact);
  const previewer = (): Previewer => new Previewer(secrets, request.depth ?? usualDepth);
  const hasSecretName = (call: Call): boolean => secrets.isName(call.getStaticPart().name);

  function secretPositions(call: Call): (position: number) => boolean {
    const isSetter = call.kind === "set" || call.getStaticPart().name.startsWith("set");
    if (isSetter && hasSecretName(call)) return () => true;
    const { parameters = [], hasRest } = parametersAt(call);
    return (position) => {
      const name = parameters[hasRest ? Math.min(position, parameters.length - 1) : position];
      // What an object pattern takes is hidden by its keys.
      return name !== undefined && name[0] !== "{" && secrets.isName(name);
    };
  }

  return {
    args(call) {
      const args = call.getArguments();
      return previewer().list(args.length, (i) => args[i], secretPositions(call));
    },
    result(call, value) {
      if (value === undefined || call.kind === "set") return undefined;
      // `createToken()` gives one, but `checkPassword()` only says yes or no.
      const mayBeSecret = call.kind === "get" || typeof value === "string";
      return mayBeSecret && hasSecretName(call) ? REDACTED : previewer().value(value);
    },
    error: (thrown) => previewer().error(thrown),
  };
}
