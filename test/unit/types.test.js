import { expect } from "chai";
import ts from "typescript";
import { project } from "../support/project.js";

/** Each `@ts-expect-error` is itself an error unless the next line is one. */
const USE = `
  import { advise, After, AfterReturning, AfterThrowing, Around, Aspect, Before, DeclareError, DeclareParents, Pointcut } from "weft-aop";
  import type { Advice, ConstructorInvocation, FieldAccess, FunctionInvocation, Invocation, Joinpoint, MethodInvocation, StaticInitialization } from "weft-aop";

  class Broker { rate = 1; }

  @Aspect
  export class Right {
    @DeclareParents("within(A)") parent = Broker;
    @DeclareError("within(A)") message = "no";
    @Pointcut("within(A)") named() {}
    @Before("p") none() {}
    @Before("p", { order: 1 }) async any(point: Joinpoint) { point.getStaticPart().line.toFixed(); }
    @Before("p") private hidden(call: Invocation) { call.setArguments([]); }
    @Before("p") static shared(call: FunctionInvocation<[string]>) { call.getArguments()[0].trim(); }
    @Around("p") typed(call: MethodInvocation<Broker, [number], number>) { return call.proceed(call.getThis().rate) + 1; }
    @Around("p") field(access: FieldAccess<Broker, number>) { return access.proceed(1); }
    @Around("p") made(call: ConstructorInvocation<Broker>) { return call.proceed().rate; }
    @After("p") defined(point: StaticInitialization) { point.getThis(); }
    @AfterReturning("p") result(call: MethodInvocation, result: string) { result.trim(); }
    @AfterThrowing("p") error(call: MethodInvocation, error: Error) { error.message.trim(); }
  }

  @Aspect()
  export class Wrong {
    // @ts-expect-error
    @Before("p") notAPoint(name: string) {}
    // @ts-expect-error
    @Around("p") next(proceed: () => unknown) {}
    // @ts-expect-error
    @Around("p") target(broker: Broker) {}
    // @ts-expect-error
    @Before("p") noResultYet(call: MethodInvocation, result: unknown) {}
    // @ts-expect-error
    @After("p") noResult(call: MethodInvocation, result: unknown) {}
    // @ts-expect-error
    @AfterReturning("p") swapped(result: string, call: MethodInvocation) {}
    // @ts-expect-error
    @AfterThrowing("p") three(call: MethodInvocation, error: Error, more: number) {}
    // @ts-expect-error
    @Before("p") onField = 1;
    // @ts-expect-error
    @Before("p") get onGetter() { return 1; }
    // @ts-expect-error
    @Before noPointcut() {}
    // @ts-expect-error
    @Before("p", { order: "1" }) order() {}
    // @ts-expect-error
    @DeclareError("p") message = 1;
    // @ts-expect-error
    @Aspect method() {}
  }

  advise("p", { around: (call) => call.proceed(), afterReturning: (call, result) => call.getMethod().name + result, order: 1 }).remove();
  advise("p", { before: (access: FieldAccess) => access.getAccessType() })[Symbol.dispose]();
  export const shared: Advice<ConstructorInvocation> = { before: (call) => call.getConstructor() };
  advise("p", shared);
  // @ts-expect-error
  advise("p", { before: (name: string) => name });
  // @ts-expect-error
  advise("p", { before: (call: MethodInvocation, result: unknown) => result });
  // @ts-expect-error
  advise("p", { arround: () => 1 });
  // @ts-expect-error
  advise("p", { around: (call) => call.getField() });
  // @ts-expect-error
  advise("p", { around: (call: MethodInvocation<Broker, [number]>) => call.proceed("1") });
  // @ts-expect-error
  advise("p", () => 1);
`;

describe("the published types", () => {
  for (const [title, options] of Object.entries({
    "standard decorators, node16": { module: "node16" },
    "experimental decorators, bundler": {
      module: "preserve",
      moduleResolution: "bundler",
      experimentalDecorators: true,
    },
  })) {
    it(`accept right advice and refuse wrong, from ESM and CommonJS: ${title}`, () => {
      const app = project({ "use.mts": USE, "use.cts": USE });
      const json = {
        strict: true,
        target: "es2022",
        lib: ["es2022"],
        types: [],
        skipDefaultLibCheck: true,
        noEmit: true,
        ...options,
      };
      const program = ts.createProgram(
        [app.path("use.mts"), app.path("use.cts")],
        ts.convertCompilerOptionsFromJson(json, app.dir).options,
      );
      const host = {
        getCanonicalFileName: String,
        getCurrentDirectory: () => app.dir,
        getNewLine: () => "\n",
      };
      expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).to.equal("");
    });
  }
});
