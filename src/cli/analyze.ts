import { InvalidArgumentError } from 'commander';
import { resolve } from 'node:path';
import { type Analysis, analyseSite } from '../analysis/smoothness/analyse';
import { checkMask, classSumsOf, type MaskRows } from '../analysis/smoothness/masks';
import { assertSite, MOST_VALENCE, type Site, siteText, type VertexKind } from '../analysis/smoothness/site';
import { leadingModes } from '../analysis/smoothness/spectrum';
import { ifCovered, irregularSitesOf, sitesOf, type Spot, spotText } from '../analysis/smoothness/survey';
import { worstOf } from '../analysis/smoothness/verdict';
import { counted, escapeCharacter, quote } from '../formats/notice';
import { requireCage } from '../formats/shape';
import { parseDecimal } from '../formats/text';
import { onlyShape } from '../language/choice';
import { vertexNamed } from '../language/services/uses';
import type { Cage } from '../mesh/cage';
import { parseScheme } from '../mesh/scheme-options';
import { regularValenceOf } from '../mesh/scheme-traits';
import { InputError } from '../numerics/input-error';
import { type Figure, svgText } from '../scene/lab/figure';
import { mapPicture } from '../scene/lab/map-picture';
import { figureText, reportOf } from '../scene/lab/report';
import { spectrumPlot } from '../scene/lab/spectrum-plot';
import { divisorOfMask, normalizeMask } from '../splines/mask';
import { faceNamed } from './eval';
import { writeWhole } from './files';
import { type InputOptions, readShapes } from './input';
import { columnLines, tableLines } from './table';
import { EXIT, type Terminal, UsageError } from './terminal';

export interface AnalyzeOptions extends InputOptions {
  readonly vertex?: string;
  readonly face?: string;
  readonly valence?: readonly number[];
  readonly kind?: VertexKind;
  readonly mask?: MaskRows;
  readonly plot?: string;
  readonly map?: string;
  readonly json?: boolean;
}

/** An analysis, and for a file where it applies. */
interface Entry extends Analysis {
  readonly at?: string;
  readonly count?: number;
}

export function analyze(file: string | undefined, options: AnalyzeOptions, terminal: Terminal): number {
  const { valence, kind, mask, vertex, face } = options;
  if (file !== undefined && (valence || kind || mask))
    throw new UsageError('--valence, --kind and --mask go without a file. With one, give --vertex or --face.');
  if (mask) return analyzeMask(mask, options, terminal);
  if (file === undefined && !valence) throw new UsageError('Give a file, or --valence with --scheme, or --mask.');
  const isList = valence ? valence.length > 1 : vertex === undefined && face === undefined;
  assertFigureFiles(options, isList);

  const entries = file === undefined ? ofScheme(options, terminal) : ofFile(file, options, terminal);
  if (!entries) return EXIT.badInput;
  if (options.json) terminal.print(JSON.stringify({ analyses: entries }, null, 2));
  else terminal.print(isList ? listLines(entries).join('\n') : entries.map(reportText).join('\n\n'));
  writeFigures(worstOf(entries), options);
  return EXIT.done;
}

function ofScheme({ scheme, kind = 'smooth', valence = [] }: AnalyzeOptions, terminal: Terminal): Entry[] {
  const choice = parseScheme(scheme ?? 'catmull_clark');
  const sites = valence.map((edges): Site => ({ kind, valence: edges }));
  for (const site of sites) assertSite(choice, site);
  return sites.map((site) => analyseSite(choice, site, terminal));
}

function ofFile(file: string, options: AnalyzeOptions, terminal: Terminal): Entry[] | undefined {
  const shapes = readShapes(file, options, terminal);
  if (!shapes) return undefined;
  const { shape: cage } = requireCage(onlyShape(shapes, 'Choose one with --name.'));
  const spot = spotOf(cage, options);
  if (spot)
    return sitesOf(cage, spot).map((site) => ({ at: spotText(cage, spot), ...analyseSite(cage, site, terminal) }));

  const regular = analyseSite(cage, { kind: 'smooth', valence: regularValenceOf(cage) }, terminal);
  const irregular = irregularSitesOf(cage).flatMap(({ site, count, first }) => {
    const analysis = ifCovered(() => analyseSite(cage, site, terminal));
    if (analysis) return { at: spotText(cage, first), count, ...analysis };
    const message = `The lab does not cover ${siteText(site)} under ${cage.scheme}, as at ${spotText(cage, first)}.`;
    terminal.tell(`${file}: warning: ${tamed(message)} [cannot-analyse]`);
    return [];
  });
  return [regular, ...irregular];
}

function spotOf(cage: Cage, { vertex, face }: AnalyzeOptions): Spot | undefined {
  if (face !== undefined) return { kind: 'face', index: faceNamed(cage, face) };
  if (vertex === undefined) return undefined;
  const named = vertexNamed(cage, vertex.normalize());
  if (named >= 0 || /^\d+$/.test(vertex)) return { kind: 'vertex', index: named >= 0 ? named : Number(vertex) };
  throw new InputError('unknown-name', `The cage has no vertex named ${quote(vertex)}.`);
}

function tamed(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, escapeCharacter);
}

function reportText(entry: Entry): string {
  const { subject, verdict, facts, eigenvalues } = reportOf(entry);
  const title = entry.at ? `${tamed(entry.at)}: ${subject}` : subject;
  return [title, verdict.text, '', ...tableLines(facts), '', ...columnLines(eigenvalues)].join('\n');
}

function listLines(entries: readonly Entry[]): string[] {
  const isOfFile = entries.some(({ at }) => at);
  const cell = (value: number | undefined): string => (value === undefined ? '-' : figureText(value));
  const rows = entries.map(({ kind, valence, at, count, spectrum, curvature, certificate, verdict }) => [
    kind,
    String(valence),
    ...(isOfFile ? [cell(count), at ? tamed(at) : '-'] : []),
    ...[leadingModes(spectrum, 1)[0].modulus, curvature?.dome, curvature?.saddle, certificate?.ratio].map(cell),
    verdict.text,
  ]);
  const heading = ['kind', 'valence', ...(isOfFile ? ['count', 'first'] : []), 'leading', 'dome', 'saddle', 'jacobian'];
  return [entries[0].scheme, ...columnLines([[...heading, 'verdict'], ...rows])];
}

function assertFigureFiles({ plot, map }: AnalyzeOptions, isList: boolean): void {
  const paths = [plot, map].filter((path) => path !== undefined);
  if (paths.length > 0 && isList) throw new UsageError('--plot and --map need one valence, --vertex or --face.');
  const other = paths.find((path) => !/\.svg$/i.test(path));
  if (other !== undefined) throw new UsageError(`Figures are written as SVG, so ${quote(other)} must end in .svg.`);
  if (plot && map && resolve(plot) === resolve(map)) throw new UsageError('--plot and --map need a file each.');
}

function writeFigures(analysis: Analysis, { plot, map }: AnalyzeOptions): void {
  const write = (path: string, figure: Figure): void => writeWhole(path, [new TextEncoder().encode(svgText(figure))]);
  if (plot) write(plot, spectrumPlot(analysis));
  if (!map) return;
  if (analysis.map) return write(map, mapPicture(analysis.map));
  throw new InputError('no-map', `There is no characteristic map to write to '${map}': no two eigenvectors lead.`);
}

function analyzeMask(given: MaskRows, { json }: AnalyzeOptions, terminal: Terminal): number {
  const [mask, divisor] = [normalizeMask(given), divisorOfMask(given)];
  const check = checkMask(mask, terminal);
  if (json) {
    terminal.print(JSON.stringify({ mask, ...check }, null, 2));
    return EXIT.done;
  }
  const size =
    given.length === 1
      ? `curve mask of ${counted(given[0].length, 'weight')}`
      : `${given[0].length} by ${given.length} lattice mask`;
  const rows = check.tests.map(({ order, proved, norm, levels }) => [
    `C${order}`,
    proved ? 'proved' : 'not proved',
    norm === undefined ? '-' : figureText(norm),
    String(levels ?? '-'),
  ]);
  const details = check.affine
    ? columnLines([['order', 'result', 'norm', 'steps'], ...rows])
    : [`The sums are ${classSumsOf(mask).map(figureText).join(', ')}.`];
  const scaling = Math.abs(divisor - 1) < 1e-9 ? '' : `, divided by ${Number(divisor.toPrecision(10))}`;
  terminal.print([`A ${size}${scaling}`, check.summary, '', ...details].join('\n'));
  return EXIT.done;
}

export function parseValences(text: string): number[] {
  const [, from, to = from] = /^(\d+)(?:\.\.(\d+))?$/.exec(text) ?? [];
  const [least, most] = [Number(from), Number(to)];
  if (!(least <= most && most <= MOST_VALENCE.round))
    throw new InvalidArgumentError(`Give a whole number up to ${MOST_VALENCE.round}, or a range such as 3..12.`);
  return Array.from({ length: most - least + 1 }, (_, k) => least + k);
}

export function parseMask(text: string): MaskRows {
  const weightOf = (word: string): number => {
    const [numerator = NaN, denominator = 1, ...more] = word.split('/').map((part) => parseDecimal(part) ?? NaN);
    if (more.length === 0 && Number.isFinite(numerator / denominator)) return numerator / denominator;
    throw new InvalidArgumentError(`${quote(word)} is not a number or a fraction such as -1/16.`);
  };
  const rows = text.split(/[;\n]/).map((row) =>
    row
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(weightOf),
  );
  if (rows.every((row) => row.length === 0)) throw new InvalidArgumentError("Give weights, such as '1 4 6 4 1'.");
  return rows.filter((row) => row.length > 0);
}
