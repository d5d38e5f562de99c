import type { Picture } from './protocol';

/** They pass from the engine to the page without a copy, and the page closes them. */
export function bitmapsIn({ panels }: Picture): ImageBitmap[] {
  const images = panels.flatMap((panel): object[] => {
    if (panel.kind !== 'heat-map') return panel.kind === 'scene' ? [panel.image] : [];
    return [panel.raster, ('ground' in panel.raster && panel.raster.ground) || {}];
  });
  return images.flatMap((image) => ('picture' in image ? [image.picture as ImageBitmap] : []));
}
