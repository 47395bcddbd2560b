import { expect, test } from '@jest/globals';
import { inPlainWords } from '../../src/web/text/plain-words.js';

test.each([
  ['You can have them left out (--skip-outbuildings).', 'You can have them left out.'],
  ['To change that, give --fire-pressure.', 'To change that, give the fire pressure.'],
  ['The map needs a source. Give it as --source X,Y,HEAD or X,Y,+HEIGHT.', 'The map needs a source.'],
  ['Junction "a (--b) --c" is dry.', 'Junction "a (--b) --c" is dry.'],
])('the dashboard names no flag of the command line: %s', (message, shown) => {
  expect(inPlainWords({ message })).toBe(shown);
});
