import KeyvRedis from "@keyv/redis";
import Keyv from "keyv";

export const store = new Keyv(new KeyvRedis({ socket: { path: process.env.REDIS_SOCKET } }));
