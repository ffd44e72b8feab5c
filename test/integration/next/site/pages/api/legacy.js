import { ordersOf } from "@/server/orders";

export default async function handler(request, response) {
  response.send(await ordersOf("the pages router"));
}
