import type { VertexKind } from '../../analysis/smoothness/site';
import type { Figure } from './figure';
import type { Report } from './report';

/** What the panel's controls hold. It comes from the user, so none of it has been checked. */
export interface LabQuestion {
  /** With its options, as in a `scheme` line. */
  readonly scheme: string;
  readonly kind: VertexKind;
  readonly valence: number;
}

/** One side of a vertex. */
export interface LabSheet extends Report {
  readonly plot: Figure;
  readonly picture?: Figure;
}

export interface LabAnswer {
  readonly question: LabQuestion;
  /** As in "vertex a of tub", if a cage was asked about. */
  readonly place?: string;
  readonly sheets: readonly LabSheet[];
}

export type LabHostMessage =
  /** `asked` is true when it answers the controls, which the user may have changed again since. */
  | { readonly type: 'answer'; readonly answer: LabAnswer; readonly asked: boolean }
  | { readonly type: 'problem'; readonly message: string };

export type LabViewMessage =
  /** `question` is what the panel held before it was reloaded. */
  | { readonly type: 'ready'; readonly question?: LabQuestion }
  | { readonly type: 'ask'; readonly question: LabQuestion };
