import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Prices, Shop } from "./shop.js";

@Module({ providers: [Prices, Shop] })
class AppModule {}

void NestFactory.createApplicationContext(AppModule, { logger: false }).then((app) => {
  console.log(app.get(Shop).label());
});
