import type { Visibility } from "../../pointcut/shadow";
import { NOT_LITERAL } from "../../source/literals";
import type { AnnotationModel, FieldModel } from "../../source/model";
import type { ReflectionClass } from "./class";
import { Declaration } from "./declaration";
import { shown, textIn, valueIn } from "./view";

/** A field that a class declares, or assigns in its constructor. */
export class ReflectionField extends Declaration<FieldModel> {
  /** As declared. It is `public` where nothing says otherwise. */
  readonly visibility: Visibility = this.view.model.visibility;
  /** Whether it belongs to the class itself, and not to its instances. */
  readonly isStatic: boolean = this.view.model.isStatic;
  /** Whether it is `readonly`, or has the tag `@final`. */
  readonly isFinal: boolean = this.view.model.isFinal;
  /** Its declared type, as text. */
  readonly type: string | undefined = this.view.model.type;
  /** The initialiser as it is written. */
  readonly valueText: string | undefined = textIn(this.view.location, this.view.model.value);

  /** Whether it has an initialiser whose value is known without running code. */
  get hasValue(): boolean {
    return valueIn(this.view.location, this.view.model.value) !== NOT_LITERAL;
  }

  /** The value of the initialiser. It is undefined unless `hasValue` is true. */
  get value(): unknown {
    return shown(valueIn(this.view.location, this.view.model.value));
  }

  /** The class that declares it, which for an inherited field is an ancestor. */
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
  /** As declared, whatever code does to the object later. */
  readonly value: unknown = this.view.model.value;
}
