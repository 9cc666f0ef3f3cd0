import { InputError } from '../../src/numerics/input-error';
import type { Action, Operation, OperationParameter } from '../../src/operations/table';
import type { Candidate } from '../worker/candidates';
import { applyProposal, chooseShape, requireSubject, type Services } from './context';
import { askForParts, askForValue, chooseParameter, isOpen, parameterOf } from './questions';
import { survey } from './selection';
import { accepts, askForCurves, askForScan, askForStarter, ScanImports, takesScan } from './shape-questions';

/** What a key binding or another extension may pass instead of being asked. Options are .cage expressions. */
export interface Arguments {
  readonly target?: string;
  readonly options?: Readonly<Record<string, string | number>>;
}

export function optionsIn({ options = {} }: Arguments): Record<string, string> {
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)]));
}

/** Applies an operation of the table to the selection, or to the shape at the cursor. */
export async function operate(
  services: Services,
  operation: Operation,
  action: Action,
  given: Arguments = {},
): Promise<void> {
  const { engine, previews } = services;
  const subject = await requireSubject(services);
  const { source } = subject;
  const options = optionsIn(given);
  const asks = given.target === undefined || action.ask.some((question) => isOpen(question, options));
  const found = asks ? await survey(services, subject, action.command) : undefined;
  const candidates = found ? [...found.shapes, ...found.lists] : [];
  const imports = new ScanImports(source.path, found?.names ?? []);

  const receiver = parameterOf(operation, action.on ?? operation.parameters[0].name);
  const takesCage = ['shape', 'cage', 'cages'].includes(receiver.type);
  const chosen = given.target === undefined && takesCage && found?.deliberate ? found.selection : undefined;
  const target = given.target ?? chosen?.shape ?? (await askForTarget(receiver, action.title, candidates, imports));

  const argument = found?.selection?.shape === target ? found.argument : undefined;
  const used = argument && !(argument.name in options) ? chosen : undefined;
  if (argument && used) options[argument.name] = argument.text;

  const title = `${action.title} (${used ? `${used.title} of ` : ''}${target})`;
  const facts = candidates.find(({ name }) => name === target);
  const diagonal = async (): Promise<number | undefined> =>
    imports.list[0]?.name === target
      ? (await engine.withProgress('Reading', 'readScan', { source, scan: imports.list[0] })).diagonal
      : facts?.diagonal;
  const answerTo = async (parameter: OperationParameter): Promise<string> => {
    const { name, type } = parameter;
    const atCursor = argument?.name === name ? { ...argument, title: found!.selection!.title } : undefined;
    const others = candidates.filter((candidate) => candidate !== facts);
    if (takesScan(parameter)) return askForScan(parameter, title, others, imports);
    const allowed = facts?.scheme && action.optionsFor?.[facts.scheme];
    const choices = parameter.choices?.filter((choice) => allowed?.includes(choice.name) ?? true);
    if (!['vertices', 'edges', 'faces'].includes(type))
      return askForValue({ ...parameter, choices }, action, title, diagonal);
    return askForParts(parameter, title, (operation.family === 'Fitting' && facts?.groups) || [], atCursor);
  };
  for (const question of action.ask.filter((each) => isOpen(each, options))) {
    const parameter = await chooseParameter(operation, question, title);
    const answer = await answerTo(parameter);
    if (answer !== '') options[parameter.name] = answer;
  }

  const request = {
    source,
    target,
    operation: operation.name,
    command: action.command,
    options,
    imports: imports.list,
  };
  const proposal = await engine.withProgress(action.title, 'operate', request);
  const summary = used ? `${proposal.summary} It uses the selection: ${used.title}.` : proposal.summary;
  await applyProposal(subject, { ...proposal, summary });
  previews.editingOf(subject.document.uri)?.deselect();
  if (proposal.hasDeviation) previews.showDeviation(subject.document.uri);
}

const WANTED: Partial<Record<OperationParameter['type'], string>> = {
  curve: 'curve',
  'points or function': 'list of points',
};

async function askForTarget(
  parameter: OperationParameter,
  title: string,
  candidates: readonly Candidate[],
  imports: ScanImports,
): Promise<string> {
  if (takesScan(parameter)) return askForScan(parameter, title, candidates, imports);
  if (parameter.type === 'network' || parameter.type === 'curves') return askForCurves(parameter, title, candidates);
  const shapes = candidates.filter((candidate) => accepts(parameter, candidate));
  // A cage that is optional goes with a scan, and the cursor may well be on that.
  const offered = shapes.filter(({ isScan }) => !(isScan && parameter.optional));
  if (offered.length === 0 && parameter.optional) return askForStarter(title, shapes);
  if (offered.length === 0) {
    throw new InputError('no-shape', `This file defines no ${WANTED[parameter.type] ?? 'cage'}.`);
  }
  return (offered.find(({ atCursor }) => atCursor) ?? (await chooseShape(offered, title))).name;
}
