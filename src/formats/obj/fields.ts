import { FileError, quote } from '../notice';
import { parseDecimal } from '../text';

/** A line of an OBJ file, without its comment and joined with its continuations. */
export interface ObjLine {
  readonly line: number;
  readonly keyword: string;
  readonly fields: readonly string[];
}

/** @param text with `\n` for every line break */
export function* objLines(text: string): Iterable<ObjLine & { readonly offset: number }> {
  for (let offset = 0, line = 1, next = 1; offset < text.length; line = next) {
    let content = '';
    for (let continued = true; continued && offset < text.length; next++) {
      const newline = text.indexOf('\n', offset);
      const end = newline < 0 ? text.length : newline;
      const part = withoutComment(text.slice(offset, end)).trimEnd();
      continued = part.endsWith('\\');
      content += continued ? `${part.slice(0, -1)} ` : part;
      offset = end + 1;
    }
    const fields = content.trim().split(/\s+/);
    const keyword = fields.shift();
    if (keyword) yield { line, keyword, fields, offset };
  }
}

/** In the lines that hold names, `#` may be part of one, as in 3ds Max's `Material #25`. */
function withoutComment(line: string): string {
  if (!line.includes('#')) return line;
  const start = /^\s*(g|o|usemtl)\s/.test(line) ? line.search(/\s#(?!\d)/) : line.indexOf('#');
  return start < 0 ? line : line.slice(0, start);
}

export function readNumber(field: string, line: number): number {
  const value = parseDecimal(field);
  if (value !== undefined) return value;
  const hint = /\d,\d/.test(field) ? ' OBJ numbers have a decimal point and are separated by spaces.' : '';
  throw new FileError({ code: 'bad-number', message: `${quote(field)} is not a finite number.${hint}`, line });
}

export function readInteger(field: string, line: number): number {
  if (/^[+-]?\d+$/.test(field)) return Number(field);
  throw new FileError({ code: 'bad-number', message: `${quote(field)} is not a whole number.`, line });
}
