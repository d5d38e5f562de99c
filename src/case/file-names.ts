import type { FieldSource } from './schema';

/** A field from a NumPy file: `rho.npy`, `start.npz` or `start.npz#array`. No expression looks like this. */
export const FILE_REFERENCE = /^(.+\.np[yz])(?:#(.+))?$/i;

/** A raster: an ESRI ASCII grid, a GeoTIFF, or NetCDF as `file.nc` or `file.nc#variable`. */
export const RASTER_REFERENCE = /\.(asc|txt|tiff?|nc(#.+)?)$/i;

export const namesFile = (source?: FieldSource): boolean =>
  typeof source === 'string' && (FILE_REFERENCE.test(source) || RASTER_REFERENCE.test(source));
