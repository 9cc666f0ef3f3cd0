// Selecting and moving the points that curves are made from. A move edits the expression that wrote each point.
import { counted, quote } from '../../formats/notice';
import { InputError } from '../../numerics/input-error';
import type { CurvePoint, Span } from '../model';
import { lastFrom, type ParsedFile, touches } from '../services/parsed-file';
import { childrenOf, type Expression, spanOf, type SyntaxNode } from '../syntax';
import type { EditedFile } from './edited-file';
import { isLiteralPoint, slotsOfPoint } from './plans';
import { toggled } from './reselect';
import type { Reselection, Selection, SelectionFacts } from './selection';
import type { ShiftPlan } from './shift';

function pointsOf({ model }: EditedFile, shape: string): readonly CurvePoint[] {
  return [...model.definitions, ...model.shown].find(({ name }) => name === shape)?.curvePoints ?? [];
}

export function holdsPoints(file: EditedFile, { shape, items }: Selection): boolean {
  const { length } = pointsOf(file, shape);
  return items.length > 0 && items.every(([point]) => point >= 0 && point < length);
}

function selectionOf(shape: string, points: readonly number[]): Selection {
  return { shape, kind: 'vertices', ofCurves: true, items: points.map((point) => [point]) };
}

/** The points of the first shown shape that are written where the editor's cursors are. */
export function pointsAt(file: EditedFile, ranges: readonly Span[]): Selection | undefined {
  const isTouched = (span: Span): boolean =>
    ranges.some(({ start, end }) => touches(span, start) && touches(span, end));
  for (const { name } of file.model.shown) {
    const found = pointsOf(file, name).flatMap(({ sources }, point) => (sources.some(isTouched) ? [point] : []));
    if (found.length > 0) return selectionOf(name, found);
  }
  return undefined;
}

/** As `reselect`, where the selection before or the one that the change brings is of points. */
export function reselectPoints(
  file: EditedFile,
  before: Selection | undefined,
  change: Reselection,
): Selection | undefined {
  const current = before?.ofCurves && holdsPoints(file, before) ? before : undefined;
  if ('selection' in change) {
    const { selection } = change;
    if (!holdsPoints(file, selection)) throw changed(selection);
    const joins = change.how === 'toggle' && current?.shape === selection.shape;
    return joins ? { ...current, items: toggled(current.items, selection.items) } : selection;
  }
  if (change.how !== 'step' || !current) return change.how === 'clear' ? undefined : current;
  const { length } = pointsOf(file, current.shape);
  const next = [(current.items[current.items.length - 1][0] + change.by + length) % length];
  return { ...current, items: change.keep ? [...toggled(current.items, [next], false), next] : [next] };
}

export function factsOfPoints(file: EditedFile, selection: Selection): SelectionFacts {
  const { shape, kind, items } = selection;
  const all = pointsOf(file, shape);
  const vertices = items.flat();
  const written = expressionsOf(file, selection);
  const starts = new Set(written.map(({ start }) => start));
  const chosen = new Set(vertices);
  const others = all.filter(
    ({ sources }, point) => !chosen.has(point) && sources.some(({ start }) => starts.has(start)),
  );
  const notes = [
    !written.every(isLiteralPoint) && 'A move adds to the expressions.',
    others.length > 0 && `It moves ${counted(others.length, 'other point')} too, made by the same text.`,
  ];
  return {
    shape,
    kind,
    items,
    ofCurves: true,
    title: items.length > 1 ? counted(items.length, 'point') : `point ${nameOf(file.parsed, written) ?? vertices[0]}`,
    census: `${all.length} points`,
    vertices,
    points: vertices.map((point) => all[point].position),
    lines: [],
    movable: true,
    bakeable: false,
    note: notes.filter(Boolean).join(' ') || undefined,
  };
}

export function spansOfPoints(file: EditedFile, selection: Selection): Span[] {
  return expressionsOf(file, selection).map(spanOf);
}

/** Throws `InputError` if the file has moved on from the selection. */
export function planPointMove(file: EditedFile, selection: Selection): ShiftPlan[] {
  if (!holdsPoints(file, selection)) throw changed(selection);
  return expressionsOf(file, selection).map((point) => ({
    statement: spanOf(point),
    slots: slotsOfPoint(point, file.text),
  }));
}

function changed({ shape }: Selection): InputError {
  return new InputError('changed', `The curves of ${quote(shape)} have changed, or have errors. Select again.`);
}

/** What a move edits, each once. */
function expressionsOf(file: EditedFile, { shape, items }: Selection): Expression[] {
  const { parsed } = file;
  const all = pointsOf(file, shape);
  const leading = items.flatMap(([point]) => {
    const written = all[point].sources.map((span) => expressionAt(parsed, span));
    // One that is computed from another at the same place follows it, and would otherwise move twice as far.
    return written.filter((own) => !written.some((other) => other !== own && dependsOn(parsed, own, other)));
  });
  return [...new Set(leading)];
}

function expressionAt({ statements }: ParsedFile, { start, end }: Span): Expression {
  let node: SyntaxNode = lastFrom(statements, start)!;
  while (node.start !== start || node.end !== end) {
    node = childrenOf(node).find((child) => child.start <= start && end <= child.end)!;
  }
  return node as Expression;
}

/** True when a name in the expression leads to the definition that holds `source`. */
function dependsOn(file: ParsedFile, expression: Expression, source: Span): boolean {
  const reached = new Set<SyntaxNode>([expression]);
  for (const node of reached) {
    const definition = node.kind === 'name' && file.definitionSeenFrom(node.start, node.text);
    if (definition && touches(definition, source.start)) return true;
    const inner = definition ? (definition.kind === 'let' ? [definition.value] : []) : childrenOf(node);
    for (const next of inner) reached.add(next);
  }
  return false;
}

function nameOf({ statements }: ParsedFile, written: readonly Expression[]): string | undefined {
  for (const point of written) {
    const statement = lastFrom(statements, point.start);
    if (statement?.kind === 'let' && statement.value === point) return statement.name.text;
  }
  return undefined;
}
