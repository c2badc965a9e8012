/** Numbers from `low` up to `high`, the same for each seed. */
export function seeded(seed) {
  let state = seed * 2654435761 + 1;
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + ((Math.imul(state ^ (state >>> 15), 2246822519) >>> 0) / 2 ** 32) * (high - low);
  };
}
