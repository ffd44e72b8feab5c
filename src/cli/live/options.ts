/** The options of `watch`, `trace` and `top`, once they have been parsed. */
export interface LiveOptions {
  readonly config?: string;
  readonly pid?: number;
  readonly count?: number;
  /** In milliseconds, as is `slowerThan`. */
  readonly duration?: number;
  readonly slowerThan?: number;
  readonly errors?: boolean;
  readonly json?: boolean;
  readonly out?: string;
  readonly depth?: number;
  readonly redact?: string[] | false;
  readonly include?: string[];
}
