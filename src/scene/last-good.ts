import type { Diagnostic, Model } from '../language/model';
import type { Problem } from './messages';
import { isVisible, type ListedShape, type Visibility } from './scene';

type Shown = Model['shown'];
type Entry = Shown[number] & ListedShape;

/** Chooses what to draw of a file that is being typed: its own shapes, or the last ones that no error had harmed. */
export class LastGood {
  private good: readonly Entry[] = [];

  choose(
    model: Model,
    text: string,
    visibility: Visibility = [],
  ): { shown: Shown; listed: ListedShape[]; problem?: Problem } {
    const visibleOf = (entries: readonly Entry[]): Shown =>
      entries.filter((entry) => isVisible(entry, visibility)).sort((a, b) => a.rank - b.rank);
    const own = entriesOf(model);
    const errors = model.diagnostics.filter(({ severity }) => severity === 'error');
    const faults = errors.filter((error) => !isMissedTarget(error, model));
    const unharmed = faults.length === 0 || showsWhole({ ...model, shown: visibleOf(own) }, visibleOf(this.good));
    if (unharmed) this.good = own;
    const stale = !unharmed && this.good.length > 0;
    const entries = stale ? this.good : own;
    const shown = visibleOf(entries);
    const listed = entries.map(({ name, shownByFile, rank }) => ({ name, shownByFile, rank }));
    if (errors.length === 0) return { shown, listed };
    const { message, start } = faults[0] ?? errors[0];
    return { shown, listed, problem: { message, line: lineAt(text, start), others: errors.length - 1, stale } };
  }
}

/** The definitions that are shapes, in the file's order, and then the expressions that are shown. */
function entriesOf({ definitions, shown }: Model): Entry[] {
  const shapes = new Map(definitions.flatMap(({ name, shape }) => (shape ? [[name, shape] as const] : [])));
  for (const { name, shape } of shown) shapes.set(name, shape);
  const ranks = new Map(shown.map(({ name }, rank) => [name, rank]));
  let nextRank = shown.length;
  return [...shapes].map(([name, shape]) => ({
    name,
    shape,
    shownByFile: ranks.has(name),
    rank: ranks.get(name) ?? nextRank++,
  }));
}

/** An operation that missed its tolerance still gives a shape, and the user wants to see it. */
function isMissedTarget({ start }: Diagnostic, model: Model): boolean {
  return model.definitions.some(
    ({ span, shape, report }) => shape && report && span.start <= start && start < span.end,
  );
}

/** True when the model still shows all the earlier shapes, and none has lost a line to an error. */
function showsWhole({ shown, definitions }: Model, earlier: Shown): boolean {
  const names = new Set(shown.map(({ name }) => name));
  // A shown expression has no definition to ask, and may use any of them.
  const showsExpression = shown.some((item) => !definitions.some(({ name }) => name === item.name));
  const damaged = definitions.some(({ name, incomplete }) => incomplete && (showsExpression || names.has(name)));
  return !damaged && earlier.every(({ name }) => names.has(name));
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
