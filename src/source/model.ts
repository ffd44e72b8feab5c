/**
 * What a module declares. The weaver, the command and `weft-aop/reflection` all read source through
 * this.
 */
import type * as t from "@babel/types";
import type { Annotation, Signature, Visibility } from "../pointcut/shadow";
import type { SourceFile } from "./source-file";

export interface AnnotationModel extends Annotation {
  readonly line: number;
  /**
   * A decorator's arguments as written. `args` holds `undefined` for those that are not literals.
   */
  readonly nodes?: readonly t.Node[];
  /** A docblock tag's arguments could not be read. `args` holds their text. */
  readonly malformed?: boolean;
}

/** Where a piece of code stands. */
export interface Place {
  /** The classes and named objects around it, innermost first. */
  readonly types: readonly TypeModel[];
  /** It is evaluated at most once each time that its module is. */
  readonly once: boolean;
  readonly strict: boolean;
  /** The class or constructor function whose new instance is `this` here. */
  readonly constructing?: TypeModel;
  readonly insideWith?: boolean;
}

interface Declared {
  readonly name: string;
  readonly line: number;
  readonly annotations: AnnotationModel[];
}

export interface MemberModel extends Declared {
  readonly isStatic: boolean;
  readonly visibility: Visibility;
  readonly isFinal: boolean;
}

export interface ParameterModel {
  /** For a pattern, its variables in brackets: `{ id, name }`. */
  readonly name: string;
  readonly node: t.Node;
  readonly isRest: boolean;
  readonly isOptional: boolean;
  readonly defaultValue?: t.Expression;
  readonly type?: string;
}

export type Invocation = t.CallExpression | t.OptionalCallExpression | t.NewExpression;

/** How a function is reached, other than by a name of its own. */
export interface ReachModel {
  /** It has no name of its own, so it is a join point only for a pointcut that asks for it. */
  readonly isUnnamed: boolean;
  /** The calls that it is written in, innermost first. */
  readonly passedTo: readonly Invocation[];
  readonly returnedBy?: FunctionModel;
  /** Those of the variable, key or factory that leads to it, the main one first. */
  readonly names: readonly Signature[];
  /** For a function with a name of its own, the tags above the calls around it. */
  readonly annotations: readonly AnnotationModel[];
}

export interface FunctionModel extends MemberModel {
  readonly node: t.Function;
  readonly role: "function" | "method" | "constructor" | "get" | "set";
  readonly owner?: TypeModel;
  readonly aliases: Signature[];
  readonly parameters: readonly ParameterModel[];
  readonly returns?: string;
  /** An arrow function whose lexical `this` is the object that it is a method of. */
  readonly bindsOwner: boolean;
  /** The call whose result has this function's name, as in `const name = wrap(function)`. */
  wrapper?: t.CallExpression | t.OptionalCallExpression;
  reach?: ReachModel;
  readonly place: Place;
}

export interface FieldModel extends MemberModel {
  readonly owner: TypeModel;
  readonly value?: t.Node;
  readonly type?: string;
  /** A TypeScript `accessor` field, which is a getter and a setter. */
  readonly isAccessor?: boolean;
}

/** A class, a constructor function with its prototype, or a named object. */
export interface TypeModel extends Declared {
  form: "class" | "function" | "object";
  /** Missing for a constructor or object that is declared in another file. */
  node?: t.Class | t.Function | t.ObjectExpression;
  readonly superClass?: t.Expression;
  /** With the interfaces that this file says those stand for or extend. */
  readonly implements: readonly string[];
  /** Only the names after `implements`. */
  readonly writtenInterfaces?: readonly string[];
  readonly isAbstract: boolean;
  /** TypeScript's `declare` only describes it, so it has no code and no join points. */
  readonly isAmbient?: boolean;
  /** Methods, the constructor and accessors. */
  readonly methods: FunctionModel[];
  readonly fields: FieldModel[];
  readonly place: Place;
}

export interface CallModel {
  readonly node:
    t.CallExpression | t.OptionalCallExpression | t.TaggedTemplateExpression | t.NewExpression;
  readonly line: number;
  readonly place: Place;
}

export interface ModuleModel {
  readonly source: SourceFile;
  /** The source's text without a byte order mark. Node positions refer to it. */
  readonly text: string;
  readonly ast: t.File;
  readonly types: TypeModel[];
  /** Every named function, method and accessor, at any depth, in source order. */
  readonly functions: FunctionModel[];
  /**
   * The functions with no name of their own that are passed, returned, wrapped or tagged, in source
   * order. They are read on demand, and `"labelled"` leaves out those that no name or tag leads to.
   */
  unnamedFunctions(which?: "all" | "labelled"): FunctionModel[];
  /** Every call and every `new`. */
  readonly calls: CallModel[];
  hasDecorators: boolean;
  hasDirectEval: boolean;
}
