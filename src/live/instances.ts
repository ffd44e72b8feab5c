import { WeftError } from "../errors";
import { nameOf } from "../runtime/ancestry";
import { isTracked } from "../runtime/instances";
import type { AnyClass } from "../runtime/intrinsics";
import { outlook } from "../runtime/outlook";
import { constructorSiteOf, opensNew } from "../runtime/overrides/construction";
import { chainOf } from "../runtime/overrides/member";
import { constructionPointcut, remedy } from "../runtime/overrides/not-open";

/**
 * Throws unless the class's instances are recorded, since an empty list would be a wrong answer.
 */
export function checkTracked(type: AnyClass): void {
  if (
    opensNew(outlook.open, type) ||
    chainOf(type)
      .map(constructorSiteOf)
      .some((site) => site && isTracked(site.joinPoint))
  )
    return;
  throw new WeftError(
    `Cannot find the instances of ${nameOf(type) || "this class"}: its construction is not open. ${remedy(constructionPointcut(type))}`,
  );
}
