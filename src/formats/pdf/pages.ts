// A PDF that is filled from the top of each page downwards.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { line, text, type Box, type Font, type Mark, type Text } from '../map/marks.js';
import { FAINT, INK, LINES, MUTED, WHITE } from '../map/style.js';
import { Typesetter } from './typesetter.js';

/** The shorter and the longer side, in points. */
const PAPERS = {
  ISO: { name: 'A4', small: [595.28, 841.89], drawingName: 'A3', large: [841.89, 1190.55] },
  US: { name: 'Letter', small: [612, 792], drawingName: '11 × 17 in', large: [792, 1224] },
};
const MARGINS = { PORTRAIT: 48, LANDSCAPE: 36, DRAWING: 32 };
const FOOTER_HEIGHT = 14;
const BODY: Font = { size: 9 };
const LEADING = 1.42;
const LABEL_WIDTH = 112;
export const ACCENT = LINES.new.color;

export type Layout = keyof typeof MARGINS;
/** One without a text is left out. A label that repeats the one before it is printed once on a page. */
export type Fact = [label: string, text: string | false | undefined];

type Style = Omit<Text, 'kind' | 'text' | 'at' | 'align' | 'angle'>;

export class Pages {
  readonly type: Typesetter;
  readonly paper: (typeof PAPERS)[keyof typeof PAPERS];
  /** With the index of the page on which each starts. */
  private readonly chapters: { title: string; page: number }[] = [];
  /** Inside the margins of the present page. */
  area: Box = { x: 0, y: 0, width: 0, height: 0 };
  /** Where the next thing goes. */
  y = 0;
  private readonly document: PDFKit.PDFDocument;
  private readonly areas: Box[] = [];
  private layout?: Layout;

  constructor(title: string, creator: string, paper: keyof typeof PAPERS) {
    const info = { Title: title, Creator: creator };
    // With no font, it looks for none of the standard ones, which the build leaves out.
    this.document = new PDFDocument({
      font: '',
      autoFirstPage: false,
      bufferPages: true,
      displayTitle: true,
      lang: 'en',
      info,
    });
    this.type = new Typesetter(this.document);
    this.paper = PAPERS[paper];
  }

  get room(): number {
    return this.area.y + this.area.height - this.y;
  }

  newPage(layout: Layout = 'PORTRAIT'): void {
    const sides = layout === 'DRAWING' ? this.paper.large : this.paper.small;
    const [[width, height], margin] = [layout === 'PORTRAIT' ? sides : sides.toReversed(), MARGINS[layout]];
    this.document.addPage({ size: [width, height], margin: 0 });
    this.area = { x: margin, y: margin, width: width - 2 * margin, height: height - 2 * margin - FOOTER_HEIGHT };
    this.areas.push(this.area);
    [this.layout, this.y] = [layout, margin];
  }

  /** Goes on to a new upright page unless this is one with so much room. Returns whether it did. */
  need(height: number): boolean {
    const isFull = this.layout !== 'PORTRAIT' || this.room < height;
    if (isFull) this.newPage();
    return isFull;
  }

  /** With a layout, it starts a page. */
  chapter(name: string, layout?: Layout): void {
    if (layout) this.newPage(layout);
    else if (!this.need(105)) this.y += 16;
    const title = `${this.chapters.length + 1}  ${name}`;
    this.chapters.push({ title, page: this.areas.length - 1 });
    this.document.outline.addItem(title);
    this.write(title, { size: 13, bold: true, color: ACCENT });
    this.y += 4;
  }

  heading(name: string): void {
    if (!this.need(85)) this.y += 6;
    this.write(name, { size: 10, bold: true });
    this.y += 2;
  }

  /** Wraps the text, and goes on to a new page where this one ends. */
  write(words: string, style: Style = BODY, indent = 0, width = this.area.width - indent): void {
    for (const each of this.type.wrap(words, width, style)) {
      if (this.room < LEADING * style.size) this.newPage();
      this.draw([text(each, { x: this.area.x + indent, y: this.y + style.size }, style)]);
      this.y += LEADING * style.size;
    }
  }

  paragraph(words: string, style: Style = BODY): void {
    this.need(LEADING * style.size);
    this.write(words, style);
    this.y += 5;
  }

  /** Small, as under a table. */
  remark(words: string): void {
    this.paragraph(words, { size: 7.5, color: MUTED });
  }

  bullets(items: (string | false | undefined)[]): void {
    for (const item of items) if (item) this.hanging('•', item, 12);
    this.y += 3;
  }

  facts(facts: Fact[]): void {
    let last: string | undefined;
    for (const [label, words] of facts) {
      if (!words) continue;
      if (this.need(2 * LEADING * BODY.size)) last = undefined;
      this.hanging(label === last ? '' : label, words, LABEL_WIDTH);
      last = label;
    }
    this.y += 3;
  }

  /** For what the reader must not miss. */
  warning(words: string): void {
    const { width } = this.area;
    this.need(LEADING * BODY.size * this.type.wrap(words, width - 10, { ...BODY, bold: true }).length);
    const [{ x }, top] = [this.area, this.y];
    this.write(words, { ...BODY, bold: true }, 10);
    this.draw([
      line(
        [top, this.y].map((y) => ({ x: x + 1.5, y })),
        { color: LINES.loop.color, width: 3 },
      ),
    ]);
    this.y += 7;
  }

  rule(color = FAINT, width = 0.5, length = this.area.width): void {
    this.draw([
      line(
        [0, length].map((x) => ({ x: this.area.x + x, y: this.y })),
        { color, width },
      ),
    ]);
  }

  private hanging(label: string, words: string, indent: number): void {
    const style = { ...BODY, color: MUTED };
    this.need(2 * LEADING * BODY.size);
    const [top, page] = [this.y, this.area];
    this.write(label, style, 0, indent - 4);
    const bottom = this.y;
    this.y = top;
    this.write(words, BODY, indent);
    this.y = Math.max(this.y, page === this.area ? bottom : 0) + 2.5;
  }

  draw(marks: Mark[], clip?: Box): void {
    const { document } = this;
    if (clip) document.save().rect(clip.x, clip.y, clip.width, clip.height).clip();
    for (const mark of marks) {
      if (mark.kind === 'text') {
        this.drawText(mark);
        continue;
      }
      const { pen, fill } = mark;
      if (pen) document.lineWidth(pen.width).lineJoin('round');
      // PDFKit has no other way to a pattern of several dashes.
      if (pen?.dash) document.dash(pen.dash as unknown as number, {});
      if (mark.kind === 'disc') document.circle(mark.at.x, mark.at.y, mark.radius);
      else mark.points.forEach(({ x, y }, at) => document[at === 0 ? 'moveTo' : 'lineTo'](rounded(x), rounded(y)));
      if (fill && pen) document.closePath().fillAndStroke(fill, pen.color);
      else if (fill) document.fill(fill);
      else document.stroke(pen?.color);
      if (pen?.dash) document.undash();
    }
    if (clip) document.restore();
  }

  private drawText(mark: Text): void {
    const { text: words, at, size, align = 0, angle, color = INK, halo } = mark;
    const [{ document }, width] = [this, this.type.measure(words, mark)];
    const x = at.x - align * width;
    if (angle) document.save().rotate(angle, { origin: [at.x, at.y] });
    if (halo)
      document
        .save()
        .rect(x, at.y - 0.8 * size, width, size)
        .fillColor(WHITE, 0.75)
        .fill()
        .restore();
    document.fillColor(color);
    this.type.print(words, x, at.y, mark);
    if (angle) document.restore();
  }

  /** Returns the function that lists the chapters here, once they are all known. */
  leaveContents(width: number): () => void {
    const [{ x }, top, sheet] = [this.area, this.y + 4, this.areas.length - 1];
    return () => {
      this.document.switchToPage(sheet);
      this.chapters.forEach(({ title, page }, at) => {
        const y = top + BODY.size * (1 + LEADING * at);
        this.draw([text(title, { x, y }, BODY), text(String(page + 1), { x: x + width, y }, { ...BODY, align: 1 })]);
      });
    };
  }

  /** Gives every page its footer. */
  async finish(footer: string): Promise<Uint8Array> {
    const style = { size: 7, color: MUTED };
    this.areas.forEach((area, page) => {
      this.document.switchToPage(page);
      [this.area, this.y] = [area, area.y + area.height + FOOTER_HEIGHT - 4];
      this.rule();
      const y = this.y + 11;
      const lines = this.type.wrap(footer, area.width - 70, style).slice(0, 2);
      this.draw([
        ...lines.map((words, at) => text(words, { x: area.x, y: y + 9 * at }, style)),
        text(`Page ${page + 1} of ${this.areas.length}`, { x: area.x + area.width, y }, { ...style, align: 1 }),
      ]);
    });
    const bytes = buffer(this.document);
    this.document.end();
    return new Uint8Array(await bytes);
  }
}

const rounded = (value: number): number => Math.round(100 * value) / 100;
