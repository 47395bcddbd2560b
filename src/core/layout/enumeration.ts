// Every spanning forest of a small network, in turn.
import type { LayoutState } from './layout-state.js';

/** Each chord at least doubles the trees, unless it lies beside another, so with more they are not worth counting. */
const MOST_CHORDS = 20;

/** Whether the network has at most so many spanning forests with one source a tree. */
export function hasFewTrees(state: LayoutState, most: number): boolean {
  let count = 0;
  return state.chords.length <= MOST_CHORDS && visitEveryTree(state, () => ++count <= most);
}

/**
 * Takes the state through every tree, each once and each one exchange from an earlier one, and back to where it was.
 * Stops and returns false as soon as `visit` does.
 */
export function visitEveryTree(state: LayoutState, visit: () => boolean): boolean {
  const { tree, model } = state;
  const { graph, rules } = model;
  const chords = [...state.chords];
  const isLocked = new Uint8Array(graph.edgeCount);

  const exchange = (entering: number, inner: number, top: number, meeting: number): void => {
    const oldParent = tree.parent[top];
    state.exchange(entering, inner, top, meeting, rules.fixed[tree.edge[top]] === 1);
    state.pricer.curves.forgetFrom(top);
    state.pricer.curves.forgetFrom(oldParent);
  };

  // A tree with this chord lacks some edge of its loop. Locking the edges already tried makes that edge the first.
  const visitWith = (index: number): boolean => {
    const chord = chords[index];
    const meeting = tree.meeting(graph.from[chord], graph.to[chord]);
    const locked = [chord];
    let goesOn = true;
    isLocked[chord] = 1;
    for (const inner of [graph.from[chord], graph.to[chord]]) {
      for (let top = inner; goesOn && top !== meeting && top >= graph.sourceCount; top = tree.parent[top]) {
        const leaving = tree.edge[top];
        if (isLocked[leaving]) continue;
        exchange(chord, inner, top, meeting);
        goesOn = visitFrom(index + 1);
        exchange(leaving, top, inner, meeting);
        isLocked[leaving] = 1;
        locked.push(leaving);
      }
    }
    for (const edge of locked) isLocked[edge] = 0;
    return goesOn;
  };

  const visitFrom = (first: number): boolean => {
    let goesOn = visit();
    for (let index = first; goesOn && index < chords.length; index++) goesOn = visitWith(index);
    return goesOn;
  };
  return visitFrom(0);
}
