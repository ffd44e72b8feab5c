/** Stands in for an object that does not exist yet when advice starts. */
export class LateThis {
  constructor(
    readonly read: () => unknown,
    readonly newTarget?: unknown,
  ) {}
}
