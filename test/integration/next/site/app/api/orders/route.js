import { ordersOf } from "@/server/orders";

export async function GET() {
  return new Response(await ordersOf("a route"));
}
