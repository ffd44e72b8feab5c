/* eslint-disable -- It has every form of the syntax, wise or not. */
const show = (type: any): any => (Array.isArray(type) ? type.map(show) : type?.name);
(Reflect as any).metadata = (key: string, value: any) => (_: any, member: any) => {
  console.log(member, key, show(value));
};
export const d: any = () => {};
