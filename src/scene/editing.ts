import type { Reselection, SelectionFacts } from '../language/editing/selection';
import type { Vector } from '../numerics/vector';

/** A `param` as the preview offers it. */
export interface Slider {
  readonly name: string;
  readonly value: number;
  readonly range?: { readonly min: number; readonly max: number };
  readonly step: number;
}

/** A change that is drawn while it is being made, and written when it ends. */
export type Gesture =
  | { readonly kind: 'move'; readonly by: Vector }
  | { readonly kind: 'slide'; readonly name: string; readonly value: number };

export type HostEditing =
  | {
      readonly type: 'editable';
      readonly sliders: readonly Slider[];
      readonly selection?: SelectionFacts;
      /** True when the selection is merely what the editor's cursor is on. */
      readonly followsCursor: boolean;
    }
  /** The text changed under a gesture, or could not be changed. */
  | { readonly type: 'gestureDropped' };

export type ViewerEditing =
  | { readonly type: 'select'; readonly change: Reselection }
  | { readonly type: 'gesture'; readonly gesture: Gesture }
  | { readonly type: 'gestureEnd'; readonly keep: boolean }
  | { readonly type: 'sharpen'; readonly sharpness: string }
  | { readonly type: 'bakeSelected' }
  | { readonly type: 'goToSelected' }
  | { readonly type: 'history'; readonly command: 'undo' | 'redo' };
