// Hands out the id asked for, numbered where `taken` or an earlier call has it.

export type IdMaker = (wanted: string) => string;

export function idMaker(taken: { id: string }[]): IdMaker {
  const ids = new Set(taken.map(({ id }) => id));
  return (wanted) => {
    let id = wanted;
    for (let copy = 2; ids.has(id); copy++) id = `${wanted}_${copy}`;
    ids.add(id);
    return id;
  };
}
