// npm run bench -- history
// Times pages of design history over HTTP, in a project of 1,000 designs and in one of 100,000, each in its own database.
import { compareSizes } from './support/history-sizes.js';

const DESIGN = 'id name labels cost { total } author { name } scenarioVersion { number }';

const PAGES = {
  'Designs by method and cost, newest first': 'designs(filter: { methods: [THESIS], minCost: 1200, maxCost: 1800 }',
  'Designs by label, cheapest first': 'designs(filter: { labels: ["shortlist"] }, orderBy: { field: COST }',
  'Designs by author and date': 'designs(filter: { authorIds: ["AUTHOR"], createdBefore: "2029-12-31T20:00:00Z" }',
  'Designs by a label that none has': 'designs(filter: { labels: ["approved"] }',
  'Runs by status and method': 'runs(filter: { statuses: [SUCCEEDED], methods: [THESIS] }',
  'Runs by a status that none has': 'runs(filter: { statuses: [FAILED] }',
};

function pagesOf({ api, projectId, userId }) {
  return (page) => {
    const fields = page.startsWith('runs') ? `status design { ${DESIGN} }` : DESIGN;
    const list = `${page.replace('AUTHOR', userId)}, first: 50) { nodes { ${fields} } pageInfo { endCursor } }`;
    return api.call(`{ project(id: "${projectId}") { ${list} } }`);
  };
}

await compareSizes(pagesOf, PAGES);
