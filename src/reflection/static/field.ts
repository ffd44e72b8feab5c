import type { Visibility } from "../../pointcut/shadow";
import { NOT_LITERAL } from "../../source/literals";
import type { AnnotationModel, FieldModel } from "../../source/model";
import type { ReflectionClass } from "./class";
import { Declaration } from "./declaration";
import { shown, textIn, valueIn } from "./view";

export class ReflectionField extends Declaration<FieldModel> {
  readonly visibility: Visibility = this.view.model.visibility;
  readonly isStatic: boolean = this.view.model.isStatic;
  readonly isFinal: boolean = this.view.model.isFinal;
  readonly type: string | undefined = this.view.model.type;
  /** The initialiser as it is written. */
  readonly valueText: string | undefined = textIn(this.view.location, this.view.model.value);

  /** Whether it has an initialiser whose value is known without running code. */
  get hasValue(): boolean {
    return valueIn(this.view.location, this.view.model.value) !== NOT_LITERAL;
  }

  get value(): unknown {
    return shown(valueIn(this.view.location, this.view.model.value));
  }

  getDeclaringClass(): ReflectionClass {
    return this.view.location.classOf(this.view.model.owner);
  }
}

/** A top-level `const` or `enum` whose value is known without running code. */
export class ReflectionConstant extends Declaration<{
  name: string;
  line: number;
  annotations: readonly AnnotationModel[];
  value: unknown;
}> {
  readonly value: unknown = this.view.model.value;
}
