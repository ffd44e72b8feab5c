import "../runtime";
import { trackInstances } from "../runtime/instances";
import { outlook } from "../runtime/outlook";

export * from "../reflection/api";
export { reflectClass } from "./class-mirror";
export type { ClassMirror, MethodOptions } from "./class-mirror";
export { getField, setField } from "./fields";

// The loader has started on the pointcuts that name construction. This adds those that take it in
// with a wildcard.
trackInstances(outlook.open);
