type Painter = CanvasRenderingContext2D;

/**
 * A PNG of the stage as it is on the screen, with its labels and without its controls.
 * The canvas must have been drawn in this task, since WebGL keeps no picture past it.
 * @param caption goes under the view, if it is visible
 */
export async function pictureOf(stage: HTMLElement, caption: HTMLElement): Promise<Uint8Array | undefined> {
  const view = stage.getBoundingClientRect();
  const under = caption.getBoundingClientRect();
  const sheet = document.createElement('canvas');
  sheet.width = Math.floor(view.width * devicePixelRatio);
  sheet.height = Math.floor((view.height + (under.height && under.height + 16)) * devicePixelRatio);
  const painter = sheet.getContext('2d')!;
  painter.fillStyle = getComputedStyle(document.body).backgroundColor;
  painter.fillRect(0, 0, sheet.width, sheet.height);
  painter.scale(devicePixelRatio, devicePixelRatio);
  painter.translate(-view.left, -view.top);
  for (const part of stage.querySelectorAll(':scope > :is(canvas, .labels, .ruler)')) paint(painter, part);
  painter.translate(view.left + (view.width - under.width) / 2 - under.left, view.bottom + 8 - under.top);
  paint(painter, caption);
  const png = await new Promise<Blob | null>((resolve) => sheet.toBlob(resolve));
  return png ? new Uint8Array(await png.arrayBuffer()) : undefined;
}

/** Knows the little of CSS that labels use: a background, an even border with round corners, and one line of text. */
function paint(painter: Painter, part: Element): void {
  const { left, top, width, height } = part.getBoundingClientRect();
  if (width * height === 0) return;
  if (part instanceof HTMLCanvasElement) return painter.drawImage(part, left, top, width, height);
  const style = getComputedStyle(part);
  const border = parseFloat(style.borderTopWidth);
  painter.beginPath();
  const radius = parseFloat(style.borderTopLeftRadius);
  painter.roundRect(left + border / 2, top + border / 2, width - border, height - border, radius);
  painter.fillStyle = style.backgroundColor;
  painter.fill();
  Object.assign(painter, { strokeStyle: style.borderTopColor, lineWidth: border });
  if (border > 0) painter.stroke();
  for (const child of part.childNodes) {
    if (child instanceof Element) paint(painter, child);
    else paintText(painter, child, style);
  }
}

function paintText(
  painter: Painter,
  text: Node,
  { color, fontWeight, fontSize, fontFamily }: CSSStyleDeclaration,
): void {
  const range = new Range();
  range.selectNode(text);
  const { left, top } = range.getBoundingClientRect();
  Object.assign(painter, { fillStyle: color, font: `${fontWeight} ${fontSize} ${fontFamily}` });
  const content = text.textContent ?? '';
  painter.fillText(content, left, top + painter.measureText(content).fontBoundingBoxAscent);
}
