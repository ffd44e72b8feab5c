import { WeftError } from "../../errors";
import { nameOf } from "../../runtime/ancestry";
import { isTracked } from "../../overrides/instances";
import type { AnyClass } from "../../runtime/intrinsics";
import { session } from "../../runtime/session";
import { constructorSiteOf, opensNew } from "../../overrides/construction";
import { chainOf } from "../../overrides/member";
import { constructionPointcut, remedy } from "../../overrides/not-open";

/**
 * Throws unless the class's instances are recorded, since an empty list would be a wrong answer.
 */
export function checkTracked(type: AnyClass): void {
  if (
    opensNew(session.listedAsOpen, type) ||
    chainOf(type)
      .map(constructorSiteOf)
      .some((site) => site && isTracked(site.joinPoint))
  )
    return;
  throw new WeftError(
    `Cannot find the instances of ${nameOf(type) || "this class"}: ` +
      `its construction is not open. ${remedy(constructionPointcut(type))}`,
  );
}
