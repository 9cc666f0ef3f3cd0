import type { BufferChanges } from './changes';
import type { Detail, SceneSummary, ShapeFacts } from './scene';

export interface ShapeUpdate extends ShapeFacts {
  /** Against the shape of this name in the update before. */
  readonly changes: BufferChanges;
}

export interface Problem {
  readonly message: string;
  /** Counted from 1. */
  readonly line?: number;
  /** How many more errors the file has. */
  readonly others: number;
  /** True when the shapes are those of an earlier text. */
  readonly stale: boolean;
}

export interface SceneUpdate {
  /** Every shape of the scene. One that is not listed is gone. */
  readonly shapes: readonly ShapeUpdate[];
  readonly summary: SceneSummary;
  readonly problem?: Problem;
}

export interface Progress {
  readonly stage: string;
  readonly fraction: number;
}

export type HostMessage =
  | { readonly type: 'source'; readonly uri: string }
  | { readonly type: 'scene'; readonly update: SceneUpdate }
  /** No scene could be made. */
  | { readonly type: 'problem'; readonly problem: Problem }
  | { readonly type: 'progress'; readonly progress?: Progress };

export type ViewerMessage =
  /** The viewer is empty and listening. */
  | { readonly type: 'ready'; readonly detail: Detail }
  | { readonly type: 'detail'; readonly detail: Detail }
  /** The answer to each scene. The host waits for it, so that scenes never queue up on a slow connection. */
  | { readonly type: 'received' }
  | { readonly type: 'reveal'; readonly line: number }
  | { readonly type: 'cancel' };
