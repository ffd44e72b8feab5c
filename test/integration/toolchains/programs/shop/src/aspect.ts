import { Around, Aspect, type MethodInvocation } from "weft-aop";
import { advised } from "./journal";

@Aspect
export class Pricing {
  @Around("@execution(Discounted)")
  byTag(call: MethodInvocation): number {
    advised.push("tag");
    return (call.proceed() as number) / 2;
  }

  @Around("execution(private Labelled+->*(*): string)")
  byTypes(call: MethodInvocation): string {
    advised.push("types");
    return (call.proceed() as string).toUpperCase();
  }
}
