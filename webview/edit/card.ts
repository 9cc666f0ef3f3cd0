import { element } from '../dom';

/** A hidden card over the view. It folds itself up in a small panel, where it would cover the model. */
export function createCard(className: string, heading: Node | string, content: Node): HTMLDetailsElement {
  const card = element('details', className, element('summary', '', heading), content);
  const hasRoom = matchMedia('(min-width: 400px) and (min-height: 480px)');
  card.hidden = true;
  card.open = hasRoom.matches;
  // A panel that is out of sight has no size, and the user's choice must outlast that.
  let hadRoom = hasRoom.matches;
  hasRoom.addEventListener('change', ({ matches }) => {
    if (innerWidth > 0 && matches !== hadRoom) card.open = hadRoom = matches;
  });
  return card;
}
