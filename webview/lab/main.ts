import type { LabHostMessage, LabQuestion, LabViewMessage } from '../../src/scene/lab/messages';
import { element } from '../dom';
import { QuestionBar } from './question-bar';
import { sheetView } from './sheet';
import './lab.css';

declare function acquireVsCodeApi(): {
  postMessage(message: LabViewMessage): void;
  getState(): LabQuestion | undefined;
  setState(state: LabQuestion): void;
};

const api = acquireVsCodeApi();
const sheets = element('main', 'sheets');
const problem = element('p', 'problem');
problem.role = 'alert';
// It outlives the sheets, since a screen reader announces only what changes inside a region that it knows.
const announcer = element('p', 'unseen');
announcer.role = 'status';

const bar = new QuestionBar((question) => {
  sheets.ariaBusy = 'true';
  api.postMessage({ type: 'ask', question });
});
document.body.append(bar.element, problem, sheets, announcer);

window.addEventListener('message', ({ data: message }: MessageEvent<LabHostMessage>) => {
  sheets.ariaBusy = 'false';
  problem.textContent = message.type === 'problem' ? message.message : '';
  sheets.hidden = message.type === 'problem';
  if (message.type === 'problem') return;
  const { question, place, sheets: sides } = message.answer;
  api.setState(question);
  if (!message.asked) bar.show(question);
  sheets.replaceChildren(...sides.map((sheet) => sheetView(sheet, place)));
  announcer.textContent = sides[0].verdict.text;
});
api.postMessage({ type: 'ready', question: api.getState() });
