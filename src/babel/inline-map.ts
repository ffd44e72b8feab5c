export function withInlineMap(code: string, map: object | string | null | undefined): string {
  if (!map) return code;
  const data = Buffer.from(typeof map === "string" ? map : JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}`;
}
