import { initTRPC } from "@trpc/server";

const { router, procedure, createCallerFactory } = initTRPC.context<{ role: string }>().create();

const users = router({
  list: procedure.query(() => ["ada"]),
  /** @AdminOnly */
  remove: procedure
    .input((id: unknown) => Number(id))
    .use(({ next }) => next())
    .mutation(async ({ input }) => `removed ${input}`),
});

const as = createCallerFactory(users);
console.log(await as({ role: "guest" }).list());
console.log(
  await as({ role: "guest" })
    .remove(1)
    .catch((error: Error) => error.message),
);
console.log(await as({ role: "admin" }).remove(2));
