import { InputError } from '../../src/numerics/input-error';
import { applyProposal, chooseShape, listShapes, requireSubject, type Services, type Subject } from './context';

/** Replaces a computed definition with a block that holds its value. */
export async function bake(services: Services, given: { readonly target?: string } = {}): Promise<void> {
  const subject = await requireSubject(services);
  const target = given.target ?? (await targetOf(services, subject));
  await applyProposal(subject, await services.engine.withProgress('Bake', 'bake', { source: subject.source, target }));
}

async function targetOf(services: Services, subject: Subject): Promise<string> {
  const computed = (await listShapes(services, subject)).filter(({ kind }) => kind === 'let');
  if (computed.length === 0) {
    throw new InputError('nothing-to-bake', 'There is nothing to bake: no "let" in this file gives a shape.');
  }
  const picked = services.previews.editingOf(subject.document.uri)?.picked?.shape;
  const meant = computed.find(({ name }) => name === picked) ?? computed.find(({ atCursor }) => atCursor);
  return (meant ?? (await chooseShape(computed, 'Bake'))).name;
}
