// ESLint rules on what a file imports. They count `import type` and `import()` too: a reader has to follow those as well.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const ROOT = path.resolve(import.meta.dirname, '..');
const fromRoot = (file) => path.relative(ROOT, file).replaceAll(path.sep, '/');
const statOf = (file) => statSync(path.join(ROOT, file), { throwIfNoEntry: false });

/** The project's own TypeScript files that a text imports, each with its place in the text. */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const stem = path.posix.join(path.posix.dirname(file), fileName).replace(/\.(js|tsx?)$/, '');
    const target = ['.ts', '.tsx'].map((ending) => stem + ending).find(statOf);
    return target && !target.includes('/generated/') ? [{ target, pos }] : [];
  });
}

const known = new Map();

/** An editor keeps this module loaded, so a file is read again when it changes. */
function importsOf(file) {
  const changedAt = statOf(file)?.mtimeMs;
  if (changedAt === undefined) return [];
  if (known.get(file)?.changedAt !== changedAt) {
    known.set(file, { changedAt, imports: importsIn(file, readFileSync(path.join(ROOT, file), 'utf8')) });
  }
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  return undefined;
}

/** Reports each import for which `complaint(file, target)` has something to say. */
function checkImports(context, complaint) {
  const { filename, sourceCode } = context;
  const file = fromRoot(filename);
  for (const { target, pos } of importsIn(file, sourceCode.text)) {
    const message = complaint(file, target);
    if (message) context.report({ loc: sourceCode.getLocFromIndex(pos), message });
  }
}

const noCircles = {
  create: (context) => ({
    Program: () =>
      checkImports(context, (file, target) => {
        const chain = chainBetween(target, file);
        return chain && `Import circle: ${[file, ...chain].join(' > ')}`;
      }),
  }),
};

/** Its option is `{ parent, order }`. Every file under `parent` lies in a listed folder and imports only later ones. */
const folderOrder = {
  meta: { schema: [{ type: 'object' }] },
  create: (context) => ({
    Program(node) {
      const [{ parent, order }] = context.options;
      const rankOf = (file) => order.findIndex((folder) => file.startsWith(`${parent}/${folder}/`));
      const rank = rankOf(fromRoot(context.filename));
      const listed = order.join(' > ');
      if (rank < 0) return context.report({ node, message: `Files of ${parent} go in one of its folders: ${listed}` });
      checkImports(context, (_file, target) => {
        const isEarlier = order.slice(0, rank).includes(order[rankOf(target)]);
        return isEarlier && `${order[rank]} may import only the folders after it: ${listed}`;
      });
    },
  }),
};

export default { rules: { 'no-circles': noCircles, 'folder-order': folderOrder } };
