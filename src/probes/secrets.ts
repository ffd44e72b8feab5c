/** Tells secrets by their names. */

export const REDACTED = "[Redacted]";

const SECRET_NAME = new RegExp(
  [
    "passw(?:or)?d|passphrase|^pass$|^pwd$|secret|token(?!i[sz])|jwt|credential",
    "authori[sz]ation|^auth$|cookie|sessionid|(?:api|access|private)key|cardnumber|cvv",
  ].join("|"),
);
const NAME = /^[\w#$.-]{1,64}$/;
const MAY_HOLD_SECRET = /[=@"]|Bearer /;
const ASSIGNMENT = /([\w.-]+)=[^&;\s]+/g;
const JSON_MEMBER = /"([\w.-]+)"\s*:\s*"(?:[^"\\]|\\.)*"?/g;
const BEARER = /\bBearer [\w.~+/=-]+/g;
const PASSWORD_IN_URL = /(:\/\/[^/:@\s]*:)[^/@\s]+@/g;

/** `API_KEY`, `api-key` and `apiKey` are one name. */
const normalised = (name: string): string => name.toLowerCase().replace(/[-_#]/g, "");

export interface Secrets {
  /** Whether a parameter or a property of this name holds one. */
  isName(name: string): boolean;
  /** Whether the value before a string names it as one, as in `set("Authorization", value)`. */
  isLabel(previous: unknown): boolean;
  /** Takes them out of a URL, a header or JSON. */
  removeFrom(text: string): string;
}

const NONE: Secrets = { isName: () => false, isLabel: () => false, removeFrom: (text) => text };

/** `more` are names besides the usual ones, or false for none at all. */
export function secretsFor(more: readonly string[] | false = []): Secrets {
  if (more === false) return NONE;
  const added = more.map(normalised);

  function isName(name: string): boolean {
    const plain = normalised(name);
    return SECRET_NAME.test(plain) || added.some((one) => plain.includes(one));
  }

  function removeFrom(text: string): string {
    if (!MAY_HOLD_SECRET.test(text)) return text;
    return text
      .replace(BEARER, `Bearer ${REDACTED}`)
      .replace(JSON_MEMBER, (all, name: string) => (isName(name) ? `"${name}":"${REDACTED}"` : all))
      .replace(ASSIGNMENT, (whole, name: string) => (isName(name) ? `${name}=${REDACTED}` : whole))
      .replace(PASSWORD_IN_URL, `$1${REDACTED}@`);
  }

  return {
    isName,
    isLabel: (previous) => typeof previous === "string" && NAME.test(previous) && isName(previous),
    removeFrom,
  };
}
