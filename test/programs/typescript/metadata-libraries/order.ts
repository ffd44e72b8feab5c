import { IsEnum, IsIn, IsInt } from "class-validator";
import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";
import { Cents, Channel, Status } from "./types.js";

@Entity()
export class Order {
  @PrimaryGeneratedColumn() id!: number;
  @Column() @IsIn(["open", "closed"]) status!: Status;
  @Column() @IsInt() total!: Cents;
  @Column() @IsEnum(Channel) channel!: Channel;
}
