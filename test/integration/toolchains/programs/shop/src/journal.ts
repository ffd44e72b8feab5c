export const advised: string[] = [];
