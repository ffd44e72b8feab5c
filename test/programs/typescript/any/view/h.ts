export const h = (tag: unknown, props: unknown, ...children: unknown[]) => [tag, props, children];
