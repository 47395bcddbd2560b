// Reads PDF files with Poppler, where it is installed.
import { execFileSync } from 'node:child_process';

const read = (bytes, flag) => execFileSync('pdftotext', [flag, '-', '-'], { input: bytes, encoding: 'utf8' });

/** The text of each page as it is laid out, with one space between words. */
export const pagesOf = (bytes) =>
  read(bytes, '-layout')
    .split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' '));

/** By page, each word with its box in points. */
export const wordsOf = (bytes) =>
  read(bytes, '-bbox')
    .split('<page ')
    .slice(1)
    .map((page) =>
      [...page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map((found) => {
        const [left, top, right, bottom] = found.slice(1, 5).map(Number);
        return { text: found[5], left, top, right, bottom };
      }),
    );
