import { Injectable } from "@nestjs/common";
import { Repository } from "./repository.js";

export interface Query {
  id: number;
}

@Injectable()
export class Service {
  constructor(readonly repository: Repository) {}
}
