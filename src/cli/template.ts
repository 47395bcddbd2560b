import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { PROBLEM_FORMATS } from '../formats/export/export-formats.js';
import { refusal } from '../formats/shared/notes.js';

export function templateCommand(): Command {
  return new Command('template')
    .description('Write a small problem to fill in')
    .argument('<file>', 'a new .xlsx, .csv, .json or .geojson file')
    .action(async (file: string) => {
      const { targetsOf, writeTargets } = await import('./support/write.js');
      const { template } = await import('../formats/export/template.js');
      const targets = await targetsOf([file], PROBLEM_FORMATS);
      const taken = targets.find(({ path }) => existsSync(path));
      if (taken) throw refusal('INVALID_VALUE', { file: taken.path }, 'This file exists already. Choose another name.');
      await writeTargets(targets, template);
    });
}
