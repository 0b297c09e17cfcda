import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { PAPER } from '../paper.ts';
import { canDraw, FONTS } from './font.ts';

/** A4, in points. */
export const PAGE = { left: 42, width: 511, top: 44, bottom: 790, footer: 806 } as const;

export interface TextStyle {
  readonly size: number;
  readonly bold?: boolean;
  readonly colour?: string;
  readonly align?: 'left' | 'center' | 'right';
  /** Digits of one width, so that those of a column line up. */
  readonly tabular?: boolean;
}

export const STAND_IN = '□';

/** A PDF being written from the top down. It starts new pages itself, and keeps track of what its font cannot draw. */
export class Pages {
  readonly pdf: PDFKit.PDFDocument;
  /** The characters that were replaced by `STAND_IN`. */
  readonly missing = new Set<string>();
  /** Where the next thing goes. */
  y: number = PAGE.top;

  constructor(info: PDFKit.DocumentInfo) {
    // With no default font, PDFKit needs none of its own files.
    this.pdf = new PDFDocument({
      font: '',
      size: 'A4',
      margin: 0,
      bufferPages: true,
      lang: 'en',
      displayTitle: true,
      info,
    });
    this.pdf.registerFont('regular', FONTS.regular).registerFont('bold', FONTS.bold);
  }

  /** Turns the page unless there is this much room left, and tells whether it did. */
  reserve(height: number): boolean {
    if (this.y + height <= PAGE.bottom || this.y === PAGE.top) return false;
    this.pdf.addPage();
    this.y = PAGE.top;
    return true;
  }

  widthOf(text: string, style: TextStyle): number {
    return this.pdf.widthOfString(this.drawable(text), this.optionsFor(style));
  }

  heightOf(text: string, width: number, style: TextStyle): number {
    return this.pdf.heightOfString(this.drawable(text) || ' ', { ...this.optionsFor(style), width });
  }

  write(text: string, x: number, y: number, width: number, style: TextStyle): void {
    const options = { ...this.optionsFor(style), width };
    this.pdf.fillColor(style.colour ?? PAPER.ink).text(this.drawable(text), x, y, options);
  }

  /** Writes across the page and moves down. */
  paragraph(text: string, style: TextStyle, gapAfter: number): void {
    const height = this.heightOf(text, PAGE.width, style);
    this.reserve(height);
    this.write(text, PAGE.left, this.y, PAGE.width, style);
    this.y += height + gapAfter;
  }

  fill(x: number, y: number, width: number, height: number, colour: string): void {
    this.pdf.rect(x, y, width, height).fill(colour);
  }

  vectors(svg: string, x: number, y: number, scale: number): void {
    const fontCallback = (_family: string, bold: boolean): string => (bold ? 'bold' : 'regular');
    this.pdf.save().translate(x, y).scale(scale);
    drawSvg(this.pdf, this.drawable(svg), 0, 0, { assumePt: true, fontCallback });
    this.pdf.restore();
  }

  finish(): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const chunks: Uint8Array[] = [];
      this.pdf.on('data', (chunk: Uint8Array) => chunks.push(chunk));
      this.pdf.on('end', () => resolve(Buffer.concat(chunks)));
      this.pdf.on('error', reject);
      this.pdf.end();
    });
  }

  private optionsFor({ size, bold, align, tabular }: TextStyle): PDFKit.Mixins.TextOptions {
    this.pdf.font(bold ? 'bold' : 'regular').fontSize(size);
    return { align, lineGap: 0.15 * size, features: tabular ? ['tnum'] : undefined };
  }

  private drawable(text: string): string {
    return text.normalize().replace(/[^ -~]/gu, (character) => {
      if (/\s/.test(character)) return character === '\u00a0' ? character : ' ';
      if (canDraw(character)) return character;
      this.missing.add(character);
      return STAND_IN;
    });
  }
}
