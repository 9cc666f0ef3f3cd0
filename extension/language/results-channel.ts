import { BroadcastChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { CallResult, Source } from '../../src/language/model';
import type { PassedResult } from '../../src/language/services/sketch';
import { sizeOf } from '../../src/formats/shape';

// The thread that evaluates passes the results of operations straight to the one that answers the editor. The
// extension host never sees them, neither thread waits for the other, and either may be replaced at any time.

const RESULTS = 'cage-studio/results';
const REQUESTS = 'cage-studio/requests';
const ARRIVALS = 'cage-studio/arrivals';

/** Results are sent once evaluation has paused this long, so that typing and dragging do not pay for the copies. */
const PAUSE_MS = 80;
/** Larger shapes, and any beyond the total for a file, pass on only their report. */
const MOST_FACES = { shape: 200_000, file: 1_000_000 };

/** All results so far of one text. A bare key stands for the same result as in the message before. */
interface Results extends Source {
  readonly results: readonly (PassedResult | string)[];
}

interface Request {
  readonly type: 'resend' | 'forget';
  readonly path: string;
}

interface Evaluation {
  readonly text: string;
  readonly results: Map<string, CallResult>;
  sent?: ReadonlyMap<string, CallResult>;
  hasNews: boolean;
}

function open(name: string): BroadcastChannel {
  const channel = new BroadcastChannel(name);
  channel.unref();
  return channel;
}

export class ResultSender {
  private readonly requests = open(REQUESTS);
  private readonly evaluations = new Map<string, Evaluation>();
  private channel?: BroadcastChannel;
  private timer?: NodeJS.Timeout;

  constructor() {
    this.requests.onmessage = (event) => {
      this.obey((event as MessageEvent).data);
      this.flush();
    };
  }

  add({ path, text }: Source, result: CallResult): void {
    let evaluation = this.evaluations.get(path);
    if (evaluation?.text !== text) evaluation = { text, results: new Map(), sent: evaluation?.sent, hasNews: true };
    this.evaluations.set(path, evaluation);
    evaluation.results.set(result.key, result);
    evaluation.hasNews = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), PAUSE_MS);
  }

  /** Long work calls this now and then, since no timer and no message gets through while it runs. */
  flush(): void {
    drain(this.requests, (request: Request) => this.obey(request));
    for (const [path, evaluation] of this.evaluations) {
      if (!evaluation.hasNews) continue;
      let room = MOST_FACES.file;
      const results = Array.from(evaluation.results.values(), ({ key, shape, report }) => {
        const fits = sizeOf(shape) <= Math.min(MOST_FACES.shape, room);
        if (fits) room -= sizeOf(shape);
        // A deviation holds a function, which cannot be sent.
        const passed = report && { summary: report.summary, maxError: report.maxError };
        const before = evaluation.sent?.get(key);
        return before?.shape === shape && before.report === report
          ? key
          : { key, report: passed, ...(fits && { shape }) };
      });
      (this.channel ??= open(RESULTS)).postMessage({ path, text: evaluation.text, results } satisfies Results);
      Object.assign(evaluation, { sent: new Map(evaluation.results), hasNews: false });
    }
  }

  private obey({ type, path }: Request): void {
    if (type === 'forget') this.evaluations.delete(path);
    else Object.assign(this.evaluations.get(path) ?? {}, { sent: undefined, hasNews: true });
  }
}

type Listener = (text: string, results: readonly PassedResult[]) => void;

export class ResultReceiver {
  private readonly channel = open(RESULTS);
  private readonly requests = open(REQUESTS);
  private readonly arrivals = open(ARRIVALS);
  private readonly files = new Map<string, { listener: Listener; last: ReadonlyMap<string, PassedResult> }>();

  constructor() {
    this.channel.onmessage = (event) => this.receive((event as MessageEvent).data);
  }

  /** The listener also hears what was computed before it came. */
  listen(path: string, listener: Listener): void {
    this.files.set(path, { listener, last: new Map() });
    this.requests.postMessage({ type: 'resend', path } satisfies Request);
  }

  forget(path: string): void {
    this.files.delete(path);
    this.requests.postMessage({ type: 'forget', path } satisfies Request);
  }

  private receive({ path, text, results }: Results): void {
    const file = this.files.get(path);
    if (!file) return;
    const whole = results.flatMap((result) => (typeof result === 'string' ? (file.last.get(result) ?? []) : result));
    file.last = new Map(whole.map((result) => [result.key, result]));
    file.listener(text, whole);
    if (results.some((result) => typeof result !== 'string')) this.arrivals.postMessage(path);
  }
}

/** For the extension host: tells it only that the editor's thread has learnt something new. */
export function onResultsArrived(listener: () => void): { dispose(): void } {
  const channel = open(ARRIVALS);
  channel.onmessage = listener;
  return { dispose: () => channel.close() };
}

function drain<T>(channel: BroadcastChannel, handle: (message: T) => void): void {
  // Node takes a channel here as well as a port, though its types do not say so.
  for (let next; (next = receiveMessageOnPort(channel as never));) handle(next.message);
}
