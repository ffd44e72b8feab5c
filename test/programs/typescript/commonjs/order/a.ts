console.log("a");
export let n = 1;
export function bump() {
  n++;
}
export default "default";
export {};
