import type { Analysis } from '../../analysis/smoothness/analyse';
import { leadingModes, type Mode, TIE } from '../../analysis/smoothness/spectrum';
import { type Figure, figureOf, pixels, shape } from './figure';

const [WIDTH, HEIGHT] = [300, 300];
const FRAME = { left: 40, right: WIDTH - 26, top: 16, bottom: HEIGHT - 44 };
const MOST_COLUMNS = 11;

export function eigenvalueText({ real, imaginary }: Pick<Mode, 'real' | 'imaginary'>): string {
  const short = (value: number): number => Number(value.toFixed(6));
  return `${short(real)}${imaginary === 0 ? '' : ` ${imaginary < 0 ? '-' : '+'} ${short(Math.abs(imaginary))}i`}`;
}

/** The size of each eigenvalue over its frequency, or over its rank where the matrix does not split. */
export function spectrumPlot({ spectrum, verdict }: Analysis): Figure {
  const splits = spectrum[0].frequency !== undefined;
  const columnOf = (mode: Mode, rank: number): number => mode.frequency ?? rank;
  const allColumns = spectrum.reduce((most, mode, rank) => Math.max(most, columnOf(mode, rank) + 1), 0);
  const columns = Math.min(MOST_COLUMNS, allColumns);
  const [first, second] = leadingModes(spectrum, 2);
  const top = Math.max(1, Math.ceil(first.modulus - TIE));
  const xOf = (column: number): number => pixels(FRAME.left + ((FRAME.right - FRAME.left) * (column + 0.5)) / columns);
  const yOf = (size: number): number => pixels(FRAME.bottom + ((FRAME.top - FRAME.bottom) * size) / top);
  const label = (x: number, y: number, anchor: string, text: string): Figure =>
    shape('text', { x, y: pixels(y), 'text-anchor': anchor }, text);
  const across = (size: number, kind: string): Figure =>
    shape('path', { class: kind, d: `M${FRAME.left} ${yOf(size)}H${FRAME.right}` });

  const tangent = spectrum.find(({ frequency }) => frequency === 1) ?? second;
  const tangents = splits ? [tangent] : [first, second];
  const marks = spectrum.flatMap((mode, rank) => {
    if (columnOf(mode, rank) >= columns || mode.imaginary < 0) return [];
    const [x, y] = [xOf(columnOf(mode, rank)), yOf(mode.modulus)];
    const role = tangents.includes(mode)
      ? ' tangent'
      : rank > 0 && mode.modulus > tangent.modulus - TIE
        ? ' rival'
        : '';
    const look = { class: `mode${role}${mode.imaginary > 0 || mode.real < 0 ? ' hollow' : ''}` };
    const tip = shape(
      'title',
      {},
      `${eigenvalueText(mode)} ×${mode.multiplicity}${mode.defective ? ', defective' : ''}`,
    );
    return mode.defective
      ? shape('rect', { ...look, x: pixels(x - 4), y: pixels(y - 4), width: 8, height: 8 }, tip)
      : shape('circle', { ...look, cx: x, cy: y, r: role ? 4.5 : 3 }, tip);
  });
  const levels: [number, string][] =
    tangent.modulus - tangent.modulus ** 2 > 0.04 * top ? [[tangent.modulus ** 2, 'λ²']] : [];
  const axis = `${splits ? 'frequency' : 'rank'}${columns < allColumns ? ` (the first ${columns} of ${allColumns})` : ''}`;
  return figureOf(WIDTH, HEIGHT, `The sizes of the eigenvalues by ${axis}. ${verdict.text}`, [
    ...[0, 1, 2, 3, 4].flatMap((quarter) => {
      const size = (top * quarter) / 4;
      return [across(size, 'rule'), label(FRAME.left - 8, yOf(size) + 4, 'end', String(size))];
    }),
    ...[[tangent.modulus, 'λ'] as const, ...levels].flatMap(([size, name]) => [
      across(size, 'level'),
      label(FRAME.right + 8, yOf(size) + 4, 'start', name),
    ]),
    ...Array.from({ length: columns }, (_, column) => label(xOf(column), FRAME.bottom + 19, 'middle', String(column))),
    label((FRAME.left + FRAME.right) / 2, HEIGHT - 7, 'middle', axis),
    ...marks.reverse(),
  ]);
}
