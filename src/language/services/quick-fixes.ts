import { counted, quote } from '../../formats/notice';
import { newlineOf } from '../../formats/text';
import { triangulatePolygon } from '../../mesh/triangulate';
import { ZERO } from '../../numerics/vector';
import { removal } from '../editing/layout';
import { startOfLine } from '../lines';
import type { Diagnostic, Span, TextEdit } from '../model';
import { type CageBlock, type Call, type Face, type SyntaxNode, childrenOf, spanOf } from '../syntax';
import { vectorOf } from '../values';
import { matchCall } from './callables';
import { tokensIn } from './cursor';
import { type ParsedFile, lastFrom } from './parsed-file';
import { usesLike } from './references';
import { respelt } from './rename';
import { type Context, useAt } from './uses';

export interface QuickFix {
  readonly title: string;
  /** The index of the diagnostic that it mends. */
  readonly mends: number;
  /** In the order of the text. */
  readonly edits: readonly TextEdit[];
}

type Fix = Omit<QuickFix, 'mends'>;

/** Mends one diagnostic, or with `alike` all of its code in the same statement. */
type Fixer = (context: Context, diagnostic: Diagnostic, alike: readonly Diagnostic[]) => Fix[];

const FIXERS: ReadonlyMap<string, Fixer> = new Map([
  ['flipped-face', flipFaces],
  ['not-a-triangle', triangulateFaces],
  ['unused-vertex', removeVertices],
  ['idle-cone', choosePiecewiseLoop],
  ['idle-cusp', choosePiecewiseLoop],
]);

/** The fixes for those of the text's diagnostics that touch the span, the likeliest of each first. */
export function quickFixes(context: Context, span: Span, diagnostics: readonly Diagnostic[]): QuickFix[] {
  const statementOf = ({ start }: Span): unknown => lastFrom(context.file.statements, start);
  const fixes = new Map<string, QuickFix>();
  diagnostics.forEach((diagnostic, mends) => {
    if (diagnostic.end < span.start || diagnostic.start > span.end) return;
    const fixer = diagnostic.slip ? respell : FIXERS.get(diagnostic.code);
    const alike = diagnostics.filter(
      (other) => other.code === diagnostic.code && statementOf(other) === statementOf(diagnostic),
    );
    for (const fix of fixer?.(context, diagnostic, alike) ?? []) {
      if (fix.edits.length === 0 || fixes.has(fix.title)) continue;
      fixes.set(fix.title, { ...fix, mends, edits: fix.edits.toSorted((a, b) => a.start - b.start) });
    }
  });
  return [...fixes.values()];
}

function respell({ file }: Context, { slip, start, end }: Diagnostic): Fix[] {
  const token = tokensIn(file.text, { start, end }).find(({ text }) => text === slip?.written);
  if (!slip || !token) return [];
  const isMember = token.kind === 'name' && file.text[token.start - 1] === '.';
  const place = { ...token, isString: token.kind === 'string', objectEnd: isMember ? token.start - 1 : undefined };
  // A keyword is written as it is, though it may be reserved.
  const edit =
    /^[a-z]+$/.test(slip.meant) && !place.isString
      ? { ...spanOf(token), text: slip.meant }
      : respelt(file.text, place, slip.meant);
  return [{ title: `Change to ${quote(slip.meant)}`, edits: [edit] }];
}

function flipFaces({ file }: Context, diagnostic: Diagnostic, alike: readonly Diagnostic[]): Fix[] {
  const flip = ({ start }: Span): TextEdit[] => {
    const face = lastFrom(blockAt(file, start)?.body ?? [], start);
    const corners = face?.kind === 'face' ? cornersOf(face) : [];
    return corners.map((corner, index) => ({ ...corner, text: file.textOf(corners[corners.length - 1 - index]) }));
  };
  const all = { title: `Flip all ${alike.length} marked faces`, edits: alike.flatMap(flip) };
  return [{ title: 'Flip the face', edits: flip(diagnostic) }, ...(alike.length > 1 ? [all] : [])];
}

function triangulateFaces(context: Context, diagnostic: Diagnostic): Fix[] {
  const { file } = context;
  const block = blockAt(file, diagnostic.start);
  if (!block) return triangulateArgument(file, diagnostic);
  const index = file.indexOf(block);
  const polygons = index.lines('face').filter(({ vertices }) => vertices.length > 3);
  const edits = [...polygons.map((face) => splitFace(context, block, face)), ...renumberHoles(file, block)];
  const scheme = index.lines('setting').find(({ keyword }) => keyword === 'scheme');
  return [
    { title: polygons.length > 1 ? `Triangulate ${counted(polygons.length, 'face')}` : 'Triangulate the face', edits },
    {
      title: "Use the scheme 'catmull_clark'",
      edits: scheme ? [{ ...spanOf(scheme.call ?? scheme.choice), text: 'catmull_clark' }] : [],
    },
  ];
}

/** For a tip in a block of triangles whose scheme has none. */
function choosePiecewiseLoop({ file }: Context, diagnostic: Diagnostic): Fix[] {
  const block = blockAt(file, diagnostic.start);
  if (!block) return [];
  const index = file.indexOf(block);
  const scheme = index.lines('setting').find(({ keyword }) => keyword === 'scheme');
  const text = 'piecewise_loop';
  if (scheme?.choice.text === text || index.lines('face').some(({ vertices }) => vertices.length > 3)) return [];
  const { start } = block.body[0];
  const edit = scheme
    ? { ...spanOf(scheme.call ?? scheme.choice), text }
    : { start, end: start, text: `scheme ${text}${newlineOf(file.text)}${indentAt(file.text, start)}` };
  return [{ title: `Use the scheme '${text}'`, edits: [edit] }];
}

function indentAt(text: string, offset: number): string {
  return /^\s*/.exec(text.slice(startOfLine(text, offset), offset))![0];
}

/** The same triangles as `triangulate` makes, each on a line with the face's groups. */
function splitFace({ file, sketch }: Context, block: CageBlock, face: Face): TextEdit {
  const { text } = file;
  const points = face.vertices.map((vertex) => {
    const declaration = file.indexOf(block).declarations('vertex').get(vertex.text);
    return (declaration && vectorOf(sketch.afresh(declaration.value) ?? false)) ?? ZERO;
  });
  const corners = cornersOf(face);
  const groups = text.slice(corners[corners.length - 1].end, face.end);
  const triangles = triangulatePolygon(points).map((corner) => file.textOf(corners[corner]));
  const lines = corners
    .slice(2)
    .map((_, index) => `face ${triangles.slice(3 * index, 3 * index + 3).join(' ')}${groups}`);
  return { ...spanOf(face), text: lines.join(newlineOf(text) + indentAt(text, face.start)) };
}

/** `hole 3` must go on meaning the same part of the surface once the faces are split. */
function renumberHoles(file: ParsedFile, block: CageBlock): TextEdit[] {
  const firsts = [0];
  for (const line of block.body) {
    if (line.kind === 'face') firsts.push(firsts[firsts.length - 1] + line.vertices.length - 2);
    else if (line.kind === 'broken' && line.keyword === 'face') firsts.push(firsts[firsts.length - 1] + 1);
  }
  return file
    .indexOf(block)
    .lines('hole')
    .flatMap(({ faces }) =>
      faces.flatMap((face) => {
        if (face.kind !== 'number' || firsts[face.value] === undefined || face.value + 1 >= firsts.length) return [];
        const numbers = Array.from(
          { length: firsts[face.value + 1] - firsts[face.value] },
          (_, k) => firsts[face.value] + k,
        );
        return { ...spanOf(face), text: numbers.join(' ') };
      }),
    );
}

/** For a call that puts a shape under a scheme for triangles. */
function triangulateArgument(file: ParsedFile, span: Span): Fix[] {
  const statement = lastFrom(file.statements, span.start);
  const call = statement && callAt(statement, span);
  if (!call) return [];
  const parameters = matchCall(file, call).parameters.map((parameter) => parameter?.declared);
  const wrap = ({ start, end }: Span, before: string, after: string): TextEdit[] => [
    { start, end: start, text: before },
    { start: end, end, text: after },
  ];
  const title = 'Triangulate it first';
  const cage = call.args[parameters.findIndex((parameter) => parameter?.type === 'cage')];
  if (cage) return [{ title, edits: wrap(cage.value, 'triangulate(', ')') }];
  // The call makes the shape itself, so it makes it under a scheme that takes any faces.
  const scheme = call.args[parameters.findIndex((parameter) => parameter?.name === 'scheme')]?.value;
  if (!scheme) return [];
  const outside = wrap(call, 'with_scheme(triangulate(', `), ${file.textOf(scheme)})`);
  return [{ title, edits: [...outside, { ...spanOf(scheme), text: 'bilinear' }] }];
}

function removeVertices(context: Context, diagnostic: Diagnostic, alike: readonly Diagnostic[]): Fix[] {
  const { file } = context;
  const block = blockAt(file, diagnostic.start);
  /** The names to take out of each line; none if an expression needs the vertex. */
  const usesOf = ({ start }: Span): Span[] => {
    const use = block && useAt(context, start);
    const uses = use?.meaning.kind === 'part' ? usesLike(context, use) : [];
    return uses.every(({ start }) => blockAt(file, start) === block) ? uses : [];
  };
  const remove = (uses: readonly Span[]): TextEdit[] => {
    const starts = new Set(uses.map(({ start }) => start));
    return [...new Set(uses.map(({ start }) => lastFrom(block!.body, start)!))].flatMap((line) => {
      const names = 'vertices' in line ? line.vertices : [];
      if (names.every(({ start }) => starts.has(start))) return removal(file.text, line);
      const gone = names.filter(({ start }) => starts.has(start));
      return gone.map(({ start, end }) => ({ start: start - 1, end, text: '' }));
    });
  };
  const fixes = [{ title: `Remove the vertex ${quote(file.textOf(diagnostic))}`, edits: remove(usesOf(diagnostic)) }];
  const removable = alike.map(usesOf).filter((uses) => uses.length > 0);
  if (removable.length < 2) return fixes;
  return [...fixes, { title: `Remove all ${removable.length} unused vertices`, edits: remove(removable.flat()) }];
}

function blockAt({ statements }: ParsedFile, offset: number): CageBlock | undefined {
  const statement = lastFrom(statements, offset);
  return statement?.kind === 'cage' ? statement : undefined;
}

/** Each vertex with its UV. */
function cornersOf({ vertices, uvs }: Face): Span[] {
  return vertices.map(({ start, end }, corner) => ({ start, end: uvs[corner]?.end ?? end }));
}

function callAt(node: SyntaxNode, span: Span): Call | undefined {
  if (node.kind === 'call' && node.start === span.start && node.end === span.end) return node;
  const inner = childrenOf(node).find(({ start, end }) => start <= span.start && span.end <= end);
  return inner && callAt(inner, span);
}
