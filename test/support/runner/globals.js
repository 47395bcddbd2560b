// What `@jest/globals` gives the file that is running. Of `jest`, there are only `fn` and `spyOn` and their resets.
export let afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, jest, test;

export function setGlobals(globals) {
  ({ afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, jest, test } = globals);
}
