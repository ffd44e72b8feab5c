import { Injectable, SetMetadata } from "@nestjs/common";
import { Query } from "./service.js";

@Injectable()
export class Repository {
  @SetMetadata("audited", true)
  find(query: Query): number {
    return query.id;
  }
}
