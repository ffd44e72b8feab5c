/** Hands an entry to a logger in the way that it expects. */
import { Console } from "node:console";
import { types } from "node:util";

export interface Fields {
  readonly joinPoint: string;
  readonly args: unknown[];
  readonly result?: unknown;
  readonly err?: unknown;
  readonly ms: number;
}

export type Writer = (level: string, message: string, fields: Fields) => void;

function isWinston(logger: object): boolean {
  return "transports" in logger && "levels" in logger && "format" in logger;
}

/** winston writes JSON, which has none of an error's name, message and stack. */
function withPlainError(fields: Fields): Fields {
  const { err } = fields;
  if (!(err instanceof Error || types.isNativeError(err))) return fields;
  return { ...fields, err: { ...err, name: err.name, message: err.message, stack: err.stack } };
}

export function writerFor(logger: object): Writer {
  const call = (level: string, ...entry: unknown[]): void =>
    void Reflect.apply(Reflect.get(logger, level), logger, entry);

  // A console takes its first argument for a format, and a method's name may have a "%" in it.
  if (logger === console || logger instanceof Console)
    return (level, message, fields) => call(level, message.replaceAll("%", "%%"), fields);
  if (isWinston(logger))
    return (level, message, fields) => call(level, { message, ...withPlainError(fields) });
  return (level, message, fields) => call(level, fields, message);
}
