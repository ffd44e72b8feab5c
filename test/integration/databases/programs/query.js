// Sends SQL through whichever library database.js is the recipe for.
import { db } from "./database.js";

export async function query(text) {
  const handle = db();
  if (handle.executeQuery)
    return (
      await handle.executeQuery({
        sql: text,
        parameters: [],
        query: { kind: "RawNode", sqlFragments: [text], parameters: [] },
      })
    ).rows;
  const send = handle.raw ?? handle.execute ?? handle.query;
  const result = await send.call(handle, text);
  return result.rows ?? result;
}
