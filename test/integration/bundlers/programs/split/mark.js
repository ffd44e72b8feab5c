export const mark = (text) => `<${text}>`;
