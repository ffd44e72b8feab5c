import "reflect-metadata";
import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { plainToInstance } from "class-transformer";
import { validateSync } from "class-validator";
import { DataSource } from "typeorm";
import { Order } from "./order.js";
// First, so that a real import of the interface in it would make a cycle.
import { Repository } from "./repository.js";
import { Service } from "./service.js";

const input = { status: "open", total: "250", channel: "web" };
const order = plainToInstance(Order, input, { enableImplicitConversion: true });
console.log("faults", validateSync(order).length);

const database = new DataSource({ type: "sqljs", entities: [Order], synchronize: true });
await database.initialize();
await database.manager.save(order);
console.log(JSON.stringify(await database.manager.find(Order)));

@Module({ providers: [Repository, Service] })
class AppModule {}
const app = await NestFactory.createApplicationContext(AppModule, { logger: ["error"] });
console.log("found", app.get(Service).repository.find({ id: 4 }));
