import { LIMITS } from '../mesh/limits';
import { grown } from '../numerics/grow';
import { counted, quote } from './notice';
import { assertCoordinate, assertCount, type ReadContext, type ReadShape, refuse, textOf, warnDropped } from './reader';
import { parseDecimal } from './text';

interface Row {
  readonly line: number;
  readonly text: string;
}

/** The layout is worked out from this many rows at the start. */
const SAMPLE_ROWS = 200;

/** In the order in which they are tried: a comma is a separator only where nothing else is. */
const SEPARATORS = [';', '\t', '|', ' ', ','];

/** A table of points, as XYZ and CSV files hold. Titles, headers, blank rows and comments are found and skipped. */
export function readPointList(bytes: Uint8Array, context: ReadContext): ReadShape[] {
  const text = textOf(bytes, context);
  const sample: Row[] = [];
  for (const row of rowsOf(text)) if (sample.push(row) === SAMPLE_ROWS) break;
  const layout = layoutOf(sample, context);
  const numbers = new NumberReader();
  let positions: Float64Array = new Float64Array(0);
  let count = 0;
  for (const row of rowsOf(text)) {
    if (row.line < layout.firstLine || isComment(row)) continue;
    if (count % 4096 === 0) context.task.step('Reading', row.end / text.length);
    const fields = split(row.text, layout.separator);
    if (fields.length !== layout.width && (!layout.isNamed || fields.length > layout.width)) {
      const message = `The row has ${counted(fields.length, 'value')}, where the others have ${layout.width}.`;
      refuse('bad-row', message, { line: row.line });
    }
    if (count === LIMITS.vertices) assertCount(count + 1, 'vertices', { line: row.line });
    positions = grown(positions, 3 * ++count);
    layout.columns.forEach(
      (column, axis) => (positions[3 * count - 3 + axis] = numbers.read(fields[column] ?? '', row.line)),
    );
  }
  return [{ shape: { kind: 'points', positions: positions.slice(0, 3 * count) } }];
}

function* rowsOf(text: string): Iterable<Row & { end: number }> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const row = text.slice(start, end);
    start = end;
    // A spreadsheet saves a blank row as its separators alone.
    if (/[^\s,;|"]/.test(row)) yield { line, text: row.replace(/\n$/, ''), end };
  }
}

/** What a spreadsheet writes for a failed cell, such as #DIV/0!, #N/A or #WERT!. It is no comment. */
const FAILED_CELL = /^\s*"?#([\p{Lu}/0¡¿]+[!?]|N\/?[ADV]|#{2,})"?[,;\t]/u;

function isComment({ text }: Row): boolean {
  return /^\s*"?(#|%|\/\/)/.test(text) && !FAILED_CELL.test(text);
}

function split(row: string, separator: string): string[] {
  let fields: string[];
  if (separator === ' ') fields = row.trim().split(/\s+/);
  else if (!row.includes('"')) fields = row.split(separator);
  else
    fields = Array.from(
      `${row}${separator}`.matchAll(
        new RegExp(`\\s*"((?:[^"]|"")*)" *[${separator}]|([^${separator}]*)[${separator}]`, 'g'),
      ),
      (match) => match[1] ?? match[2],
    );
  fields = fields.map((field) => field.trim().replace(/^"(.*)"$/, '$1'));
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

/** With the digits ungrouped and the minus sign in ASCII. */
function plain(field: string): string {
  const text = field.replace('\u2212', '-').replace(/(?<=\d)[\s'\u2019](?=\d{3}(\D|$))/g, '');
  if (/^[-+]?\d{1,3}(\.\d{3})+,\d+$/.test(text)) return text.replaceAll('.', '');
  return /^[-+]?\d{1,3}(,\d{3})+\.\d+$/.test(text) ? text.replaceAll(',', '') : text;
}

function isNumber(field: string): boolean {
  return parseDecimal(plain(field).replace(',', '.')) !== undefined;
}

/** Holds a file to one decimal sign, since among points a comma groups thousands, and the other way round. */
class NumberReader {
  private first: { sign: string; line: number } | undefined;

  read(field: string, line: number): number {
    const text = /^[-\d.,]*$/.test(field) && !/[.,].*[.,]/.test(field) ? field : plain(field);
    const value = parseDecimal(text.replace(',', '.'));
    if (value === undefined)
      refuse('bad-number', field ? `${quote(field)} is not a finite number.` : 'A coordinate is missing.', { line });
    const sign = /[.,]/.exec(text)?.[0];
    if (sign && sign !== (this.first ??= { sign, line }).sign) {
      const clash = `${quote(field)} has '${sign}' where line ${this.first.line} has '${this.first.sign}'`;
      refuse('ambiguous', `${clash}, so one of them may group thousands. Use one decimal sign and no grouping.`, {
        line,
      });
    }
    return assertCoordinate(value, () => ({ line }));
  }
}

interface Layout {
  readonly separator: string;
  readonly width: number;
  readonly firstLine: number;
  readonly columns: readonly number[];
  /** True when a header names the columns. */
  readonly isNamed: boolean;
}

function layoutOf(sample: readonly Row[], context: ReadContext): Layout {
  const rows = sample.filter((row) => !isComment(row));
  const isPoint = (fields: readonly string[]): boolean => fields.filter(isNumber).length >= 3;
  const scores = SEPARATORS.map((separator) => rows.filter((row) => isPoint(split(row.text, separator))).length);
  const separator = SEPARATORS[scores.indexOf(Math.max(...scores))];
  const points = rows.filter((row) => isPoint(split(row.text, separator)));
  if (points.length === 0)
    refuse('no-points', 'No row at the start of the file has three numbers.', { line: rows[0]?.line });

  // A title may hold three numbers too, as a date does, but then it has words where the table has none.
  const typical = split(points[points.length >> 1].text, separator);
  const numeric = typical.flatMap((field, column) => (isNumber(field) ? [column] : []));
  const first = rows.find((row) => {
    const fields = split(row.text, separator);
    const share = numeric.filter((column) => isNumber(fields[column] ?? '')).length / numeric.length;
    return (
      share === 1 || (fields.length === typical.length && share > 0.5) || (fields.length > 1 && fields.every(isNumber))
    );
  })!;
  const place = { line: first.line };
  for (const row of sample.filter(({ line }) => line < first.line).reverse()) {
    const names = split(row.text.replace(/^\s*(#|%|\/\/)\s*/, ''), separator);
    const columns = ['x', 'y', 'z'].map((axis) => columnOf(axis, names));
    if (columns.includes(-1) || names.length < typical.length || (separator === ' ' && names.length > typical.length))
      continue;
    const others = names.filter((name, column) => name && !columns.includes(column));
    if (others.length > 0) warnDropped(context, `The columns ${quote(others.join(', '))}`, { line: row.line });
    return { separator, width: names.length, firstLine: first.line, columns, isNamed: true };
  }

  const table = points.filter(({ line }) => line >= first.line).map((row) => split(row.text, separator));
  const advice = 'Add a first row that names the columns x, y and z.';
  const counts = (column: number): boolean =>
    table.every((fields, k) => /^\d+$/.test(fields[column]) && Number(fields[column]) === Number(table[0][column]) + k);
  if (numeric.length > 3 && counts(numeric[0]))
    refuse('ambiguous', `The first column may number the points. ${advice}`, place);
  if (separator === ',' && numeric.length > 3 && table.every((fields) => !/[."]/.test(fields.join('')))) {
    refuse('ambiguous', `The commas may be decimal signs as well as separators. ${advice}`, place);
  }
  if (typical.length > 3) warnDropped(context, 'The columns other than the first three numbers', place);
  return { separator, width: typical.length, firstLine: first.line, columns: numeric.slice(0, 3), isNamed: false };
}

/** A name such as "x", "X (mm)", "pos_x" or "Position.X". A plain one comes first, and no normal counts. */
function columnOf(axis: string, names: readonly string[]): number {
  const words = names.map((name) =>
    name
      .toLowerCase()
      .split(/[^\p{L}]+/u)
      .filter(Boolean),
  );
  const leading = words.findIndex((parts) => parts[0] === axis);
  return leading >= 0 ? leading : words.findIndex((parts) => parts.includes(axis) && !/^n(orm(al)?)?$/.test(parts[0]));
}
