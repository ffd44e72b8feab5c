import { ordersOf } from "@/server/orders";
import { Counter } from "./counter";

export const dynamic = "force-dynamic";

export default async function Page() {
  return (
    <main>
      <p>{await ordersOf("a page")}</p>
      <Counter />
    </main>
  );
}
