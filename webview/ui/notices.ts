import type { Problem, Progress } from '../../src/scene/messages';
import { counted, element } from '../dom';
import { tellHost } from '../host';
import { button } from './controls';

/** The messages over the top of the view: errors, refusals and progress. */
export class Notices {
  private readonly problem = element('div', 'notice error');
  private readonly warning = element('div', 'notice warning');
  private readonly graphics = element('div', 'notice error');
  private readonly stage = element('span', '');
  private readonly bar = element('progress', '');
  private readonly progress = element('div', 'notice busy', this.stage, this.bar);
  readonly root = element('div', 'notices', this.graphics, this.problem, this.warning, this.progress);

  constructor() {
    this.root.setAttribute('aria-live', 'polite');
    this.progress.append(button('Cancel', 'Stop evaluating this file', () => tellHost({ type: 'cancel' })));
    for (const notice of this.root.children) (notice as HTMLElement).hidden = true;
  }

  showProblem(problem: Problem | undefined): void {
    this.problem.hidden = !problem;
    if (!problem) return;
    const { line, message, others, stale } = problem;
    const remarks = [others > 0 && `${counted(others, 'more error')}.`, stale && 'Showing the last good surface.'];
    this.problem.replaceChildren(`${message} `, element('span', 'remark', remarks.filter(Boolean).join(' ')));
    if (line === undefined) return;
    const link = element('button', 'link', `Line ${line}`);
    link.addEventListener('click', () => tellHost({ type: 'reveal', line }));
    this.problem.prepend(link, ': ');
  }

  showWarning(message: string | undefined): void {
    showText(this.warning, message);
  }

  showGraphicsFault(message: string | undefined): void {
    showText(this.graphics, message);
    if (message === undefined) return;
    const retry = element('button', 'link', 'Try again');
    retry.addEventListener('click', () => tellHost({ type: 'restart' }));
    this.graphics.append(' ', retry);
  }

  showProgress(progress: Progress | undefined): void {
    this.progress.hidden = !progress;
    if (!progress) return;
    this.stage.textContent = progress.stage;
    this.bar.value = progress.fraction;
  }
}

function showText(notice: HTMLElement, text: string | undefined): void {
  notice.hidden = text === undefined;
  notice.textContent = text ?? '';
}
