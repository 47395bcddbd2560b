export { designDifferences } from './design-differences.js';
export { problemDifferences } from './problem-differences.js';
