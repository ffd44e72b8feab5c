export function* count(limit) {
  for (let i = 0; i < limit; i++) yield i;
}

export const twice = (value) => value * 2;

export const unused = (value) => value && value.length;

export async function load({ id } = {}) {
  if (id) {
    return id;
  }
  return "none";
}
