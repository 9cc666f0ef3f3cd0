import { quote } from '../../formats/notice';
import { numberText, parseDecimal } from '../../formats/text';
import { INFINITE_SHARPNESS } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { findEdge, topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { applyOperation } from '../actions';
import { endOfLine } from '../lines';
import type { TextEdit } from '../model';
import { parse } from '../parser';
import { type Sharpness, spanOf } from '../syntax';
import { selectionText } from './arguments';
import { chainsOf } from './chains';
import type { Block, EditedFile } from './edited-file';
import { keepingComment, linesAfter, removal } from './layout';
import { itemsOfTag, tagLinesOf, vertexNumbersOf } from './places';
import { converted } from './reselect';
import { type Item, keyOf, type Selection } from './selection';

const SMOOTH = '0';
const SHARP = String(INFINITE_SHARPNESS);
const NAMES_PER_LINE = 17;

/** The edges or vertices whose sharpness a selection stands for. That of faces is the sharpness of their outline. */
function taggable(file: EditedFile, selection: Selection): Selection {
  const cage = file.require(selection);
  if (selection.kind !== 'faces') return selection;
  return { ...selection, kind: 'edges', items: converted(cage, selection, 'edges') };
}

/** The sharpness of a selection as it is written: '' if the elements differ, undefined if none can have one. */
export function sharpnessOf(file: EditedFile, selection: Selection): string | undefined {
  const { shape, kind, items } = taggable(file, selection);
  const block = file.blockOf(shape);
  const lines = block && tagLinesOf(block, kind === 'edges' ? 'crease' : 'corner');
  const cage = file.cageOf(shape);
  const [topology, { edgeSharpness, vertexSharpness }] = [topologyOf(cage), resolveTags(cage)];
  const texts = items.map((item) => {
    const line = lines?.get(keyOf(item));
    if (line) return writtenOn(line, file.text);
    return textOf(kind === 'edges' ? edgeSharpness[findEdge(topology, item[0], item[1])] : vertexSharpness[item[0]]);
  });
  return texts.every((text) => text === texts[0]) ? texts[0] : '';
}

/**
 * Rewrites the `crease` or `corner` lines of a block. A computed shape gets a call of `crease`, unless it is one for
 * the same elements already. `name` is the shape that has the sharpness afterwards. Throws `InputError`.
 * @param sharpness a number or an expression
 */
export function setSharpness(
  file: EditedFile,
  selection: Selection,
  sharpness: string,
): { edits: TextEdit[]; name: string } {
  const { shape, kind, items } = taggable(file, selection);
  if (items.length === 0) throw new InputError('empty-list', 'These faces have no outline to sharpen.');
  const value = checked(sharpness.trim());
  const block = file.blockOf(shape);
  if (block) return { edits: retag(file.text, block, items, value), name: shape };

  const elements = selectionText(file.cageOf(shape), kind, items);
  const call = file.definitionOf(shape) && file.expressionOf(shape);
  if (call?.kind === 'call' && file.parsed.textOf(call.callee) === 'crease' && call.args.length === 3) {
    const [given, sharp] = [kind, 'sharpness'].map(
      (name) => call.args.find(({ label }) => label?.text === name)?.value,
    );
    if (given && sharp && file.parsed.textOf(given) === elements) {
      return { edits: [{ ...spanOf(sharp), text: value }], name: shape };
    }
  }
  const options = { [kind]: elements, sharpness: value };
  return applyOperation(file, file.model, { target: shape, operation: 'crease', options });
}

function checked(sharpness: string): string {
  const number = /^(∞|inf|infinity)$/i.test(sharpness) ? Infinity : parseDecimal(sharpness);
  if (number !== undefined && number < 0) throw new InputError('bad-sharpness', 'Sharpness must be 0 or more.');
  if (number !== undefined) return textOf(number);
  const line = `let _ = ${sharpness}`;
  const [statement] = parse(line);
  if (statement.kind === 'let' && statement.end === line.length) return sharpness;
  throw new InputError('syntax', `${quote(sharpness)} is no sharpness. Enter a number or an expression.`);
}

function textOf(sharpness: number): string {
  return numberText(Math.min(sharpness, INFINITE_SHARPNESS) + 0);
}

function writtenOn({ sharpness }: Sharpness, text: string): string {
  if (sharpness?.kind === 'number') return textOf(sharpness.value);
  return sharpness ? text.slice(sharpness.start, sharpness.end) : SHARP;
}

/** What a line of the block is to become. Its first run stays on it, and the others get lines below. */
interface Draft {
  readonly line: Sharpness;
  value: string;
  runs: number[][];
}

/** Afterwards no line gives the elements another sharpness, so the order of the lines does not matter to them. */
function retag(text: string, block: Block, items: readonly Item[], value: string): TextEdit[] {
  const keyword = items[0].length === 2 ? 'crease' : 'corner';
  const { body } = block.syntax;
  const numbers = vertexNumbersOf(block);
  const runsOf = (some: readonly Item[]): number[][] =>
    keyword === 'crease' ? chainsOf(some) : some.length > 0 ? [some.flat()] : [];
  const wanted = new Set(items.map(keyOf));
  const covered = new Set<string>();
  const drafts = body.flatMap((line): Draft[] => {
    if (line.kind !== keyword) return [];
    const draft = { line, value: writtenOn(line, text), runs: [line.vertices.map((word) => numbers.get(word.text)!)] };
    const own = itemsOfTag(line, numbers);
    const kept = own.filter((item) => !wanted.has(keyOf(item)));
    const takesValue = value !== SMOOTH && (kept.length === 0 || draft.value === value);
    if (takesValue) {
      draft.value = value;
      for (const item of own) covered.add(keyOf(item));
    } else if (kept.length < own.length) draft.runs = runsOf(kept);
    return [draft];
  });

  const alike = drafts.filter((draft) => draft.value === value && draft.runs.length === 1);
  const unchanged = alike.filter(({ line }) => writtenOn(line, text) === value);
  for (const draft of alike) {
    const hasComment = text.slice(draft.line.end, endOfLine(text, draft.line.end)).includes('#');
    if (!hasComment && !unchanged.includes(draft) && unchanged.some((other) => extend(other, draft.runs[0]))) {
      draft.runs = [];
    }
  }
  const added = runsOf(value === SMOOTH ? [] : items.filter((item) => !covered.has(keyOf(item)))).filter(
    (run) => !alike.some((draft) => draft.runs.length > 0 && extend(draft, run)),
  );
  const namesOf = (run: readonly number[]): string => run.map((vertex) => block.cage.vertexNames[vertex]).join(' ');
  const suffixOf = (sharpness: string): string => (sharpness === SHARP ? '' : ` sharpness ${sharpness}`);
  const linesOf = (runs: number[][], sharpness: string): string[] =>
    runs.flatMap((run) => wrapped(run, keyword)).map((run) => `${keyword} ${namesOf(run)}${suffixOf(sharpness)}`);

  const edits = drafts.flatMap(({ line, value: sharpness, runs: [first, ...others] }) => {
    if (!first) return [removal(text, line)];
    const names = { start: line.vertices[0].start, end: line.vertices[line.vertices.length - 1].end };
    const changes: TextEdit[] = [];
    if (namesOf(first) !== line.vertices.map((word) => word.text).join(' ')) {
      changes.push({ ...names, text: namesOf(first) });
    }
    if (sharpness !== writtenOn(line, text)) {
      changes.push(
        line.sharpness && sharpness !== SHARP
          ? { ...spanOf(line.sharpness), text: sharpness }
          : { start: names.end, end: line.end, text: suffixOf(sharpness) },
      );
    }
    return [...keepingComment(text, line, changes), ...linesAfter(text, line, linesOf(others, sharpness))];
  });
  const last = drafts.at(-1)?.line ?? body.findLast(({ kind }) => kind === 'crease') ?? body[body.length - 1];
  return [...edits, ...linesAfter(text, last, linesOf(added, value))];
}

/** Puts a run on a line that has its sharpness, if there is room and, for an open chain, their ends meet. */
function extend(draft: Draft, run: readonly number[]): boolean {
  const [own] = draft.runs;
  const isClosed = own.length > 1 && own[0] === own.at(-1);
  if (isClosed || own.length + run.length > NAMES_PER_LINE) return false;
  const ways = [run, run.toReversed()];
  const ahead = draft.line.kind === 'corner' ? run : ways.find((way) => way[0] === own.at(-1))?.slice(1);
  const behind = ways.find((way) => way.at(-1) === own[0])?.slice(0, -1);
  if (ahead) draft.runs = [[...own, ...ahead]];
  else if (behind) draft.runs = [[...behind, ...own]];
  return !!(ahead ?? behind);
}

/** The pieces of a chain share their ends. */
function wrapped(run: readonly number[], keyword: Sharpness['kind']): number[][] {
  const shared = keyword === 'crease' ? 1 : 0;
  const pieces: number[][] = [];
  for (let at = 0; at + shared < run.length; at += NAMES_PER_LINE - shared) {
    pieces.push(run.slice(at, at + NAMES_PER_LINE));
  }
  return pieces;
}
