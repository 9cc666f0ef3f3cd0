import type { SceneUpdate } from '../../src/scene/messages';
import type { FieldScale, ListedShape } from '../../src/scene/scene';
import { element } from '../dom';
import { changeSettings, onSettingsChange, scaleInUse, settings } from '../host';
import { ColourScale } from './colour-scale';
import { DeviationControls } from './deviation';
import { flatButton, numberField, showNumber, slider, strip } from './widgets';

/** The controls and notes that go with each kind of shading. */
export class ShadingStrips {
  readonly scale = new ColourScale();
  private readonly limit = numberField('Limit of the scale', 0, (limit) => {
    if (this.automatic) changeSettings({ limits: { ...settings().limits, [this.automatic.name]: limit } });
  });
  private readonly limitText = element('span', '');
  private readonly deviation = new DeviationControls();
  private readonly field = strip(
    'Colour scale',
    this.scale.root,
    element('div', 'beside', element('label', '', this.limitText, this.limit), this.deviation.choices),
  );
  private readonly noFit = strip(
    'Deviation',
    element('span', 'note', 'No visible shape is a fit. The "Cage: Fit" commands make one.'),
  );
  private readonly stripes = slider('Number of stripes', 2, 40, (stripes) => changeSettings({ stripes }));
  private readonly zebra = strip(
    'Zebra',
    element('b', '', 'Stripes'),
    this.stripes,
    flatButton(
      'Turn 90°',
      'Put the lights upright',
      () => changeSettings({ uprightStripes: !settings().uprightStripes }),
      ({ uprightStripes }) => uprightStripes,
    ),
  );
  private readonly checks = slider('Squares to a unit of UV', 2, 64, (checks) => changeSettings({ checks }));
  private readonly checkCount = element('span', 'count');
  private readonly note = element('span', 'note');
  private readonly checker = strip('UV checker', element('b', '', 'Squares'), this.checks, this.checkCount, this.note);
  private readonly roughNote = element('span', 'note');
  private readonly noCurvature = strip('Curvature', this.roughNote);
  readonly roots = [this.field, this.noFit, this.noCurvature, this.zebra, this.checker];
  private automatic?: FieldScale;
  /** Set while the deviation shading is on because of a fit. After an undo, its lack needs no explaining. */
  followsFit = false;
  private listed: readonly ListedShape[] = [];

  constructor() {
    this.note.setAttribute('role', 'status');
    this.scale.root.append(this.deviation.figures);
    onSettingsChange(() => this.followSettings());
  }

  update({ shapes, listed, summary }: SceneUpdate): void {
    const { shading, comparison } = settings();
    // The scale stays while a target stands in for its fit, so that the view keeps its size.
    this.automatic = summary.scale ?? (shading === 'deviation' && comparison === 'target' ? this.automatic : undefined);
    this.listed = listed;
    const bare = shapes.filter(({ hasUvs, faceCount }) => faceCount > 0 && !hasUvs).map(({ name }) => `"${name}"`);
    const names = bare.length > 3 ? `${bare.length} shapes` : bare.join(', ');
    this.note.hidden = bare.length === 0;
    this.note.textContent = `${names} ${bare.length === 1 ? 'has no UVs, and is' : 'have no UVs, and are'} drawn plain. UVs come from "unwrap", "uv" lines or an imported file.`;
    const rough = [...new Set(shapes.flatMap(({ isRough, scheme }) => (isRough ? scheme.split('(')[0] : [])))];
    this.roughNote.textContent =
      rough.length > 0
        ? `Surfaces under ${new Intl.ListFormat('en-GB').format(rough)} have no curvature, and are drawn plain. Zebra shows their shape.`
        : '';
    this.followSettings();
  }

  private followSettings(): void {
    const { shading, stripes, checks, limits } = settings();
    this.noCurvature.hidden = (shading !== 'mean' && shading !== 'gaussian') || !this.roughNote.textContent;
    this.zebra.hidden = shading !== 'zebra';
    this.stripes.valueAsNumber = stripes;
    this.checker.hidden = shading !== 'checker';
    this.checks.valueAsNumber = checks;
    this.checkCount.textContent = `${checks} × ${checks}`;
    const scale = scaleInUse(this.automatic);
    const hasFit = this.deviation.show(this.listed);
    this.followsFit &&= shading === 'deviation';
    this.noFit.hidden = shading !== 'deviation' || hasFit || this.followsFit || this.listed.length === 0;
    this.field.hidden = !(shading === 'deviation' ? hasFit : scale);
    if (!scale) return;
    this.limitText.textContent = scale.signed ? 'Limit ±' : 'Limit';
    this.scale.show(scale);
    showNumber(this.limit, limits[scale.name], this.automatic!.limit);
  }
}
