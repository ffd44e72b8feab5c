import { Around, Aspect, type MethodInvocation } from "weft-aop";

@Aspect
export class Pricing {
  @Around("@execution(Discounted)")
  byTag(call: MethodInvocation): number {
    return (call.proceed() as number) / 2;
  }

  @Around("@within(Injectable) && execution(private *->*(*): string)")
  byDecoratorAndTypes(call: MethodInvocation): string {
    return (call.proceed() as string).toUpperCase();
  }
}
