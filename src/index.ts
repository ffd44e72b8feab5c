import "./runtime";

export { advise } from "./runtime/advise";
export {
  After,
  AfterReturning,
  AfterThrowing,
  Around,
  Aspect,
  Before,
  DeclareError,
  DeclareParents,
  DeclareWarning,
  Pointcut,
} from "./runtime/decorators";
export type { AdviceOptions } from "./runtime/decorators";
export type { StaticPart } from "./pointcut/static-part";
export type { Annotation } from "./pointcut/shadow";
export type {
  Advice,
  AdviceHandle,
  ConstructorInvocation,
  FieldAccess,
  FunctionInvocation,
  Invocation,
  Joinpoint,
  MethodInvocation,
  StaticInitialization,
} from "./runtime/types";
