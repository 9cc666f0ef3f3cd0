import { VERTEX_KINDS, type VertexKind } from '../../src/analysis/smoothness/site';
import { SCHEME_NAMES, type SchemeName } from '../../src/mesh/cage';
import { traitsOf } from '../../src/mesh/scheme-traits';
import type { LabQuestion } from '../../src/scene/lab/messages';
import { element } from '../dom';

/** The controls that ask about a scheme and a valence. */
export class QuestionBar {
  readonly element: HTMLElement;
  private readonly scheme = choiceOf(SCHEME_NAMES);
  private readonly options = Object.assign(element('input', 'options'), { spellcheck: false });
  private readonly kind = choiceOf(VERTEX_KINDS);
  private readonly valence = Object.assign(element('input', 'valence'), { type: 'number', min: '2' });

  constructor(ask: (question: LabQuestion) => void) {
    const fields = { Scheme: this.scheme, Options: this.options, Kind: this.kind, Valence: this.valence };
    const labels = Object.entries(fields).map(([name, field]) => {
      field.ariaLabel = name;
      return element('label', name.toLowerCase(), element('span', '', name), field);
    });
    this.element = element('header', 'question', ...labels);
    this.element.addEventListener('change', ({ target }) => {
      if (target === this.scheme) this.offerOptions('');
      if (this.valence.value === '') return;
      const scheme = `${this.scheme.value}(${this.options.value})`;
      ask({ scheme, kind: this.kind.value as VertexKind, valence: Number(this.valence.value) });
    });
  }

  show({ scheme, kind, valence }: LabQuestion): void {
    const [, name = scheme, options = ''] = /^(\w+)\((.*)\)$/.exec(scheme) ?? [];
    this.scheme.value = name;
    this.offerOptions(options);
    this.kind.value = kind;
    this.valence.value = String(valence);
    // The arrow keys then step through the valences.
    if (document.hasFocus()) this.valence.focus();
  }

  private offerOptions(text: string): void {
    const { options } = traitsOf({ scheme: this.scheme.value as SchemeName });
    this.options.value = text;
    this.options.disabled = options.length === 0;
    this.options.placeholder = options.map(({ name, default: usual }) => `${name}: ${usual}`).join(', ') || 'none';
    this.options.title = options.map(({ name, doc }) => `${name}: ${doc.replaceAll('`', '')}`).join('\n');
  }
}

function choiceOf(names: readonly string[]): HTMLSelectElement {
  return element('select', '', ...names.map((name) => element('option', '', name)));
}
