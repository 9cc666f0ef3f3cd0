import { LIMITS } from '../mesh/limits';
import { grown } from '../numerics/grow';
import { counted, quote } from './notice';
import { assertCoordinate, assertCount, type ReadContext, type ReadShape, refuse, textOf, warnDropped } from './reader';
import { isNotFinite, parseDecimal } from './text';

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
  return !/^,|,$/.test(field) && parseDecimal(plain(field).replace(',', '.')) !== undefined;
}

/** A number, or what programs write for want of one. */
function isValue(field: string): boolean {
  return isNumber(field) || isNotFinite(field);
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
  const { separator, table } = splitTable(rows);
  if (table.length === 0)
    refuse('no-points', 'No row at the start of the file has three numbers.', { line: rows[0]?.line });

  // A title may hold three numbers too, as a date does, but then it has words where the table has none.
  const typical = table[table.length >> 1];
  const numeric = typical.flatMap((field, column) => (isNumber(field) ? [column] : []));
  const first = rows.find((row) => {
    const fields = split(row.text, separator);
    const share = numeric.filter((column) => isValue(fields[column] ?? '')).length / numeric.length;
    return (
      share === 1 || (fields.length === typical.length && share > 0.5) || (fields.length > 1 && fields.every(isValue))
    );
  })!;
  const place = { line: first.line };
  const withCommas = separator === ',' ? table.flat().filter((field) => field.includes(',') && isNumber(field)) : [];
  if (withCommas.length > 0 && withCommas.every((field) => /^-?[1-9]\d{0,2},\d{3}$/.test(field))) {
    refuse('ambiguous', `The comma of ${quote(withCommas[0])} may group thousands. Save without grouping.`, place);
  }

  const advice = 'Give each column a name in a first row, with x, y and z among them.';
  let unknownHeader: Row | undefined;
  for (const row of sample.filter(({ line }) => line < first.line).reverse()) {
    const text = row.text.replace(/^\s*(#|%|\/\/)\s*/, '');
    const names = split(separator === ' ' ? text.replace(/\s+(\[\S*\]|\(\S*\))/g, '') : text, separator);
    const columns = AXIS_NAMES.map((spellings) => columnOf(spellings, names));
    const fits = names.length === typical.length || (separator !== ' ' && names.length > typical.length);
    if (columns.includes(-1) || !fits) {
      if (!columns.includes(-1) || (fits && !isComment(row) && !names.some(isNumber))) unknownHeader ??= row;
      continue;
    }
    const others = names.filter((name, column) => name && !columns.includes(column));
    if (others.length > 0) warnDropped(context, `The columns ${quote(others.join(', '))}`, { line: row.line });
    // Below a header, only a row of units is no point.
    const start = rows.find(({ line, text }) => line > row.line && split(text, separator).some(isValue))!;
    return { separator, width: names.length, firstLine: start.line, columns, isNamed: true };
  }

  if (numeric.length > 3) {
    if (unknownHeader) {
      refuse('ambiguous', `The header does not say which columns to take. ${advice}`, { line: unknownHeader.line });
    }
    if (separator === ',' && table.every((fields) => !/[."]/.test(fields.join(''))))
      refuse('ambiguous', `The commas may be decimal signs as well as separators. ${advice}`, place);
    const leading = table.filter((fields) => fields.length === typical.length).map((fields) => fields[numeric[0]]);
    if (leading.every((field, k) => /^\d+$/.test(field) && (k === 0 || Number(field) > Number(leading[k - 1]))))
      refuse('ambiguous', `The first column may number the points. ${advice}`, place);
  }
  if (typical.length > 3) warnDropped(context, 'The columns other than the first three numbers', place);
  return { separator, width: typical.length, firstLine: first.line, columns: numeric.slice(0, 3), isNamed: false };
}

/** The rows with three numbers, under the separator that finds the most, and then the fewest different widths. */
function splitTable(rows: readonly Row[]): { separator: string; table: string[][] } {
  const tries = SEPARATORS.map((separator) => {
    const table = rows
      .map(({ text }) => split(text, separator))
      .filter((fields) => fields.filter(isNumber).length >= 3);
    return { separator, table, widths: new Set(table.map((fields) => fields.length)).size };
  });
  return tries.sort((a, b) => b.table.length - a.table.length || a.widths - b.widths)[0];
}

/** The letter, then what ParaView and surveyors write. */
const AXIS_NAMES = [
  ['x', 'points:0', 'easting'],
  ['y', 'points:1', 'northing'],
  ['z', 'points:2', 'elevation'],
];

/** A name such as "x", "X (mm)", "PosX" or "Position.X". The plainest comes first, and no normal or error counts. */
function columnOf(spellings: readonly string[], names: readonly string[]): number {
  const bare = names.map((name) => name.replace(/\s*[([].*/, ''));
  const exact = bare.findIndex((name) => spellings.includes(name.toLowerCase()));
  if (exact >= 0) return exact;
  const words = bare.map((name) => name.split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.toLowerCase()));
  const isOther = (word: string): boolean => /^(n(orm(als?)?)?|err(or)?|std|sigma|vel(ocity)?)$/.test(word);
  return words.findIndex((parts) => parts.includes(spellings[0]) && !parts.some(isOther));
}
