// What both reports begin and end with.
import type { Problem } from '../../core/network/problem.js';
import { line, shortened, text } from '../map/marks.js';
import type { Sketch } from '../map/sketch.js';
import { INK, MUTED } from '../map/style.js';
import { ACCENT, Pages } from '../pdf/pages.js';
import { codeOf, isolated } from '../pdf/typesetter.js';
import { counted, type Notes } from '../shared/notes.js';
import { dateInWords, PROGRAM } from './origin.js';
import { printSmallPlan } from './plan-sheets.js';

const MOST_LISTED = 20;
const LONGEST_IN_FOOTER = 50;
const CONTENTS = { height: 135, width: 225 };

export function openReport(kind: string, problem: Problem, name?: string): Pages {
  const title = problem.name || name || 'Water network';
  const pages = new Pages(`${title}: ${kind.toLowerCase()}`, PROGRAM, problem.units.length === 'FT' ? 'US' : 'ISO');
  pages.newPage();
  pages.write(kind.toUpperCase(), { size: 9, bold: true, color: ACCENT });
  pages.write(title, { size: title.length > 80 ? 13 : 21, bold: true });
  if (name && problem.name) pages.write(name, { size: 12 });
  pages.write(`Printed ${dateInWords(new Date())} by ${PROGRAM}`, { size: 8, color: MUTED });
  pages.y += 6;
  pages.rule(ACCENT, 1.2);
  pages.y += 10;
  return pages;
}

/** Ends the opening with lines to sign on, room for the contents and a small plan. Returns the function that ends the report. */
export function endOpening(
  pages: Pages,
  sketch: Sketch,
  notes: Notes,
): (footer: (string | undefined)[]) => Promise<Uint8Array> {
  pages.need(CONTENTS.height + 25);
  pages.y += 10;
  const [{ x, width }, top] = [pages.area, pages.y];
  const left = x + CONTENTS.width + 40;
  pages.write('Contents', { size: 10, bold: true });
  const listChapters = pages.leaveContents(CONTENTS.width);
  pages.draw([
    text('Name, signature and date', { x: left, y: top + 10 }, { size: 10, bold: true }),
    ...['Prepared', 'Checked', 'Approved'].flatMap((role, at) => {
      const y = top + 44 + 32 * at;
      return [
        text(role, { x: left, y }, { size: 8, color: MUTED }),
        line(
          [left + 48, x + width].map((end) => ({ x: end, y })),
          { color: INK, width: 0.4 },
        ),
      ];
    }),
  ]);
  pages.y = top + CONTENTS.height;
  printSmallPlan(pages, sketch);
  return (footer) => {
    const words = [...footer.map((part) => part && shortened(part, LONGEST_IN_FOOTER)), ...sketch.credits]
      .flatMap((part) => (part ? isolated(part) : []))
      .join(' · ');
    pages.type.measure(words, { size: 1 });
    noteMissing(pages, notes);
    listChapters();
    return pages.finish(`\u200e${words}`);
  };
}

function noteMissing(pages: Pages, notes: Notes): void {
  const { missing } = pages.type;
  if (missing.size === 0) return;
  const codes = [...missing].slice(0, MOST_LISTED).map(codeOf).join(', ') + (missing.size > MOST_LISTED ? ', …' : '');
  const message = `The report's fonts lack ${counted(missing.size, 'character')}, printed by code in brackets: ${codes}.`;
  notes.unsupported(message);
  pages.remark(message);
}
