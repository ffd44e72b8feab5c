/** Describes functions and fields as plain data, for their shadows. */
import type { Factory, PassedTo, Reach, Shadow, Signature } from "../pointcut/shadow";
import { calleeText, callText, literalArguments, writtenSignatures } from "./callees";
import type { AnnotationModel, FunctionModel, Invocation, MemberModel, ModuleModel } from "./model";
import { signaturesOf, type Reference } from "./signatures";
import { synonymsIn } from "./synonyms";

export type Facts = Omit<Shadow, "kind" | "location">;

/** Empty lists and false are left out, because shadows are written into woven code. */
export function unlessEmpty<T>(list: readonly T[]): readonly T[] | undefined {
  return list.length > 0 ? list : undefined;
}

export function annotationFacts(
  annotations: readonly AnnotationModel[],
  { ast }: ModuleModel,
): Facts["annotations"] {
  const facts = annotations.map((annotation) => ({
    name: annotation.name,
    args: annotation.args,
    aliases: annotation.nodes && unlessEmpty(synonymsIn(ast).ofAnnotation(annotation)),
  }));
  return unlessEmpty(facts);
}

export function memberFacts(member: MemberModel, model: ModuleModel): Facts {
  return {
    name: member.name,
    line: member.line,
    visibility: member.visibility === "public" ? undefined : member.visibility,
    isStatic: member.isStatic || undefined,
    isFinal: member.isFinal || undefined,
    annotations: annotationFacts(member.annotations, model),
  };
}

/** Loads Babel's scope analysis, which most files never need. */
export function referencesIn(model: ModuleModel): ReadonlyMap<object, Reference> {
  return (require("./references") as typeof import("./references")).referencesOf(model);
}

function factoryFacts(fn: FunctionModel, model: ModuleModel): Factory {
  const { name, visibility, isStatic, isFinal } = memberFacts(fn, model);
  return {
    name,
    className: fn.owner?.name,
    aliases: unlessEmpty([...fn.aliases, ...(fn.reach?.names ?? [])]),
    visibility,
    isStatic,
    isFinal,
    isAsync: fn.node.async || undefined,
    returns: fn.returns,
  };
}

export class FunctionFacts {
  private readonly calls = new Map<Invocation, PassedTo>();

  /** `followsImports` is whether callees are also to be known by where they come from. */
  constructor(
    private readonly model: ModuleModel,
    private readonly followsImports: boolean,
  ) {}

  of(fn: FunctionModel): Facts {
    return {
      ...memberFacts(fn, this.model),
      className: fn.owner?.name,
      aliases: unlessEmpty(fn.aliases),
      isAsync: fn.node.async || undefined,
      isGenerator: fn.node.generator || undefined,
      parameters: unlessEmpty(fn.parameters.map(({ name }) => name)),
      hasRest: fn.parameters.at(-1)?.isRest || undefined,
      returns: fn.returns,
      reach: this.reachOf(fn),
    };
  }

  private reachOf({ reach, wrapper }: FunctionModel): Reach | undefined {
    if (!reach) return undefined;
    const outermost = reach.passedTo.at(-1);
    return {
      isUnnamed: reach.isUnnamed || undefined,
      passedTo: unlessEmpty(reach.passedTo.map((call) => this.callFacts(call))),
      returnedBy: reach.returnedBy && factoryFacts(reach.returnedBy, this.model),
      names: unlessEmpty(reach.names),
      annotations: annotationFacts(reach.annotations, this.model),
      wrappedIn: wrapper && callText(outermost ?? wrapper, this.model.text),
    };
  }

  private callFacts(call: Invocation): PassedTo {
    const known = this.calls.get(call);
    if (known) return known;
    const { text } = this.model;
    const findCallees = (): Signature[] => this.calleesOf(call);
    let callees: Signature[] | undefined;
    const facts = {
      name: calleeText(call.callee, text),
      args: literalArguments(call),
      // Following imports takes as long as parsing the file, and few pointcuts ever ask.
      get callees(): Signature[] {
        return (callees ??= findCallees());
      },
    };
    this.calls.set(call, facts);
    return facts;
  }

  private calleesOf(call: Invocation): Signature[] {
    const { text, source } = this.model;
    const reference = this.followsImports ? referencesIn(this.model).get(call) : undefined;
    const imported = reference ? signaturesOf(reference, source.module) : [];
    return [...writtenSignatures(call, text), ...imported];
  }
}
