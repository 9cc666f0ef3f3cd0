export interface Template {
  readonly label: string;
  readonly detail: string;
  /** Under examples/, without `.cage`. */
  readonly file: string;
}

/** What "New File" offers, by heading. */
export const TEMPLATES: Readonly<Record<string, readonly Template[]>> = {
  Templates: [
    { label: 'Box', detail: 'Start from a box, then inset and extrude its faces', file: 'templates/box' },
    { label: 'Lathe', detail: 'Turn a profile round an axis', file: 'templates/lathe' },
    { label: 'Sheet', detail: 'Bend a flat grid and thicken it', file: 'templates/sheet' },
    { label: 'Cage block', detail: 'List every vertex and face', file: 'templates/block' },
    { label: 'Empty', detail: 'Start from nothing', file: 'templates/empty' },
  ],
  Examples: [
    { label: 'Mug', detail: 'A profile with a bridged handle', file: 'mug' },
    { label: 'Chess pieces', detail: 'Creased profiles and extruded battlements', file: 'chess' },
    { label: 'Bracket', detail: 'A mirrored half with a rib and bolt holes', file: 'bracket' },
    { label: 'Teapot', detail: 'A spout pulled out step by step', file: 'teapot' },
    { label: 'Handwheel', detail: 'A rim and a hub joined by spokes', file: 'handwheel' },
    { label: 'Chair', detail: 'A bent sheet on tubes', file: 'chair' },
  ],
};
