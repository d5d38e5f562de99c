import { parseCase } from '../../case/parse';
import { describeWaves } from '../../model/wave-parameter';
import { GALLERY, galleryText } from '../cases/showcase';
import { byId, element, onClick } from '../page/dom';

/** scripts/thumbnails.js makes them. */
const THUMBNAILS = import.meta.glob<string>('../thumbnails/*.webp', { query: '?url', import: 'default', eager: true });

export function setUpGallery(choose: (name: string) => void): void {
  const dialog = byId<HTMLDialogElement>('gallery');
  const card = (name: string): HTMLElement => {
    const definition = parseCase(galleryText(name));
    const { title = name, description = '', grid } = definition;
    const onclick = (): void => {
      dialog.close();
      choose(name);
    };
    return element(
      'button',
      { value: name, onclick, title: description },
      element('img', { src: THUMBNAILS[`../thumbnails/${name}.webp`], alt: '' }),
      element('strong', {}, title),
      element('small', { className: 'description' }, description),
      element('small', { className: 'facts' }, `${grid.cells.length}D, ${describeWaves(definition)}`),
    );
  };
  const group = ([title, cases]: [string, object]): HTMLElement[] => [
    element('h3', {}, title),
    ...Object.keys(cases).map(card),
  ];
  onClick('show-gallery', () => {
    if (byId('cards').childElementCount === 0) byId('cards').append(...Object.entries(GALLERY).flatMap(group));
    dialog.showModal();
  });
}
