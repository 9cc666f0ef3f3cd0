import type { Diagnostic, Model } from '../language/model';
import type { Problem } from './messages';
import { type Comparison, isVisible, type ListedShape, type Visibility } from './scene';

type Shown = Model['shown'];
type Entry = Shown[number] & ListedShape;

/** Chooses what to draw of a file that is being typed: its own shapes, or the last ones that no error had harmed. */
export class LastGood {
  private good: readonly Entry[] = [];

  choose(
    model: Model,
    text: string,
    visibility: Visibility = [],
    comparison: Comparison = 'fit',
  ): { shown: Shown; listed: ListedShape[]; problem?: Problem } {
    const visibleOf = (entries: readonly Entry[]): Entry[] =>
      entries.filter((entry) => isVisible(entry, visibility)).sort((a, b) => a.rank - b.rank);
    const own = entriesOf(model);
    const errors = model.diagnostics.filter(({ severity }) => severity === 'error');
    const faults = errors.filter((error) => !isMissedTarget(error, model));
    const unharmed = faults.length === 0 || showsWhole({ ...model, shown: visibleOf(own) }, visibleOf(this.good));
    if (unharmed) this.good = own;
    const stale = !unharmed && this.good.length > 0;
    const entries = stale ? this.good : own;
    const shown = compared(visibleOf(entries), entries, comparison);
    const listed = entries.map(({ name, shownByFile, rank, fit }) => ({
      name,
      shownByFile,
      rank,
      ...(fit && { fit }),
    }));
    if (errors.length === 0) return { shown, listed };
    const { message, start } = faults[0] ?? errors[0];
    return { shown, listed, problem: { message, line: lineAt(text, start), others: errors.length - 1, stale } };
  }
}

/** The definitions that are shapes, in the file's order, the expressions that are shown, and targets without a name. */
function entriesOf({ definitions, shown }: Model): Entry[] {
  const items = new Map<string, Shown[number]>();
  for (const { name, shape, report, curvePoints } of [...definitions, ...shown]) {
    if (shape) items.set(name, { name, shape, report, curvePoints });
  }
  const names = new Map([...items.values()].reverse().map(({ name, shape }) => [shape, name]));
  for (const { name, report } of [...items.values()]) {
    if (!report?.target || names.has(report.target)) continue;
    names.set(report.target, `target of ${name}`);
    items.set(`target of ${name}`, { name: `target of ${name}`, shape: report.target });
  }
  const ranks = new Map(shown.map(({ name }, rank) => [name, rank]));
  let nextRank = shown.length;
  return [...items.values()].map((item) => {
    const { deviation, target } = item.report ?? {};
    const fit = deviation && {
      from: deviation.from,
      max: deviation.max,
      rms: deviation.rms,
      target: target && names.get(target),
    };
    return { ...item, shownByFile: ranks.has(item.name), rank: ranks.get(item.name) ?? nextRank++, fit };
  });
}

/** Adds the targets of the visible fits, or puts them in their place. They are drawn plain, even if they are fits. */
function compared(visible: readonly Entry[], entries: readonly Entry[], comparison: Comparison): Shown {
  if (comparison === 'fit') return visible;
  const targets = entries.filter(({ name }) => visible.some(({ fit }) => fit?.target === name));
  const kept = visible.filter((entry) => !targets.includes(entry) && (comparison === 'both' || !entry.fit?.target));
  return [...kept, ...targets.map(({ name, shape }) => ({ name, shape }))];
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
