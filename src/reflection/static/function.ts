import type { EnclosingCall, Visibility } from "../../pointcut/shadow";
import { AnnotationReader } from "../../source/annotations";
import { calleeText } from "../../source/callees";
import { NOT_LITERAL } from "../../source/literals";
import type { AnnotationModel, FunctionModel, ParameterModel } from "../../source/model";
import { lineOf } from "../../source/syntax";
import type { ReflectionClass } from "./class";
import { Declaration } from "./declaration";
import { shown, textIn, valueIn, type FileContext, type View } from "./view";

interface DeclaredParameter extends ParameterModel {
  readonly line: number;
  readonly position: number;
  readonly annotations: readonly AnnotationModel[];
}

function decoratorsOf({ node }: ParameterModel, { module }: FileContext): AnnotationModel[] {
  const decorators = [node, ...(node.type === "AssignmentPattern" ? [node.left] : [])].flatMap(
    (part) => ("decorators" in part && part.decorators) || [],
  );
  return decorators.length > 0
    ? new AnnotationReader(module.text, module.ast).read([], decorators).tags
    : [];
}

/** A parameter of a function or a method. */
export class ReflectionParameter extends Declaration<DeclaredParameter> {
  /** Its place in the list, from 0. */
  readonly position: number = this.view.model.position;
  /** Whether it is written with `...`. */
  readonly isRest: boolean = this.view.model.isRest;
  /** Whether it has a default, or TypeScript's `?`. */
  readonly isOptional: boolean = this.view.model.isOptional;
  /** Its declared type, as text. */
  readonly type: string | undefined = this.view.model.type;
  /** The default as it is written. */
  readonly defaultText: string | undefined = textIn(
    this.view.location,
    this.view.model.defaultValue,
  );

  /** Whether it has a default that is known without running code. */
  get hasDefaultValue(): boolean {
    return valueIn(this.view.location, this.view.model.defaultValue) !== NOT_LITERAL;
  }

  /** The value of the default. It is undefined unless `hasDefaultValue` is true. */
  get defaultValue(): unknown {
    return shown(valueIn(this.view.location, this.view.model.defaultValue));
  }
}

function parametersOf({ model, location }: View<FunctionModel>): ReflectionParameter[] {
  return model.parameters.map(
    (parameter, position) =>
      new location.classes.parameter({
        location,
        model: {
          ...parameter,
          position,
          line: lineOf(parameter.node),
          annotations: decoratorsOf(parameter, location),
        },
      }),
  );
}

/** A function, as its source declares it. */
export class ReflectionFunction extends Declaration<FunctionModel> {
  /** Whether it is declared `async`. */
  readonly isAsync: boolean = this.view.model.node.async === true;
  /** Whether it is declared with `*`. */
  readonly isGenerator: boolean = this.view.model.node.generator === true;
  /** The declared type of its result, as text. */
  readonly returnType: string | undefined = this.view.model.returns;
  /** In the order in which they are written. */
  readonly parameters: readonly ReflectionParameter[] = parametersOf(this.view);

  /** The calls that it is written in as an argument, innermost first. */
  get passedTo(): readonly EnclosingCall[] {
    const { model, location } = this.view;
    return (model.reach?.passedTo ?? []).map((call) => ({
      name: calleeText(call.callee, location.module.text),
      args: call.arguments.map((argument) => shown(valueIn(location, argument))),
    }));
  }

  /** The function that returns it, or returns the object that it is a method of. */
  getReturnedBy(): ReflectionFunction | undefined {
    const factory = this.view.model.reach?.returnedBy;
    return factory && this.view.location.functionOf(factory);
  }
}

/** A method, constructor or accessor of a class or an object. */
export class ReflectionMethod extends ReflectionFunction {
  /** Tells an ordinary method from a constructor or an accessor. */
  readonly kind = this.view.model.role as "method" | "constructor" | "get" | "set";
  /** As declared. It is `public` where nothing says otherwise. */
  readonly visibility: Visibility = this.view.model.visibility;
  /** Whether it belongs to the class itself, and not to its instances. */
  readonly isStatic: boolean = this.view.model.isStatic;
  /** Whether it is `readonly`, or has the tag `@final`. */
  readonly isFinal: boolean = this.view.model.isFinal;

  /** The class that declares it, which for an inherited method is an ancestor. */
  getDeclaringClass(): ReflectionClass {
    const { location, model } = this.view;
    if (!model.owner) throw new TypeError(`${model.name} is a function, not a method.`);
    return location.classOf(model.owner);
  }
}
