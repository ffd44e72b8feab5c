/**
 * Stands in for `this` in a constructor's `this.name = value`, so that the field appears only when
 * it is assigned.
 */
export type Assignee = new (self: object, initialises?: boolean) => object;

/** `initialises` says that the assignment is a field's initialiser, and so is not a write. */
type Assign = (self: object, value: unknown, initialises: boolean) => void;

export function assigneeFor(name: string, assign: Assign): Assignee {
  return class {
    readonly #self: object;
    readonly #initialises: boolean;

    constructor(self: object, initialises = false) {
      this.#self = self;
      this.#initialises = initialises;
    }

    get [name](): unknown {
      return (this.#self as Record<string, unknown>)[name];
    }

    set [name](value: unknown) {
      assign(this.#self, value, this.#initialises);
    }
  };
}
