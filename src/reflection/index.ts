import "../runtime";
import { trackInstances } from "../overrides/instances";
import { session } from "../runtime/session";

export * from "./static";
export { reflectClass } from "./live/class-mirror";
export type { ClassMirror, MethodOptions } from "./live/class-mirror";
export { getField, setField } from "./live/fields";

// The loader has started on the pointcuts that name construction. This adds those that take it in
// with a wildcard.
trackInstances(session.listedAsOpen);
