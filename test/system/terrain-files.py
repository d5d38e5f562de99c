"""Writes one small terrain into the present folder, in the ways in which GDAL and xarray write terrain."""
import numpy as np
import xarray as xr
from osgeo import gdal, osr

gdal.UseExceptions()

WEST, SOUTH, PIXEL, COLUMNS, ROWS = 500000, 4100000, 10, 50, 37
NORTH_UP = (WEST, PIXEL, 0, SOUTH + ROWS * PIXEL, 0, -PIXEL)

# From the south-west, with a gap that holds a whole tile.
row, column = np.mgrid[:ROWS, :COLUMNS]
HEIGHTS = np.where((column < 17) & (row > 19), np.nan, (7 * column + 3 * row**2) % 200 + 1.0)


def tiff(name, kind='Float32', options='', no_data=-9999, transform=NORTH_UP, epsg=32633, values=HEIGHTS[::-1], bands=1):
    file = gdal.GetDriverByName('GTiff').Create(name, COLUMNS, ROWS, bands, gdal.GetDataTypeByName(kind), options.split())
    if transform:
        file.SetGeoTransform(transform)
    if epsg:
        system = osr.SpatialReference()
        system.ImportFromEPSG(epsg)
        file.SetProjection(system.ExportToWkt())
    if no_data is not None:
        file.GetRasterBand(1).SetNoDataValue(no_data)
    file.GetRasterBand(1).WriteArray(np.nan_to_num(values, nan=no_data or 0))
    return file


TILES = 'TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16'
tiff('plain.tif')
tiff('byte.tif', 'Byte', 'COMPRESS=PACKBITS', 255)
tiff('int16.tif', 'Int16', 'COMPRESS=LZW PREDICTOR=2 BLOCKYSIZE=5', -32768)
tiff('uint16.tif', 'UInt16', f'COMPRESS=DEFLATE PREDICTOR=2 {TILES}', 0)
tiff('int32.tif', 'Int32', 'COMPRESS=ZSTD', -2147483648)
tiff('float32.tif', 'Float32', f'COMPRESS=DEFLATE PREDICTOR=3 {TILES}', -3.4028234663852886e38)
tiff('float64.tif', 'Float64', 'COMPRESS=LZW PREDICTOR=3 BIGTIFF=YES', np.nan)
tiff('rounded-mark.tif', no_data=-999.9)
tiff('big-endian.tif', 'Int16', 'ENDIANNESS=BIG COMPRESS=LZW')
tiff('lerc.tif', options='COMPRESS=LERC')
tiff('sparse.tif', options=f'SPARSE_OK=YES {TILES}', no_data=np.nan)
tiff('south-up.tif', transform=(WEST, PIXEL, 0, SOUTH, 0, PIXEL), values=HEIGHTS)
tiff('point.tif').SetMetadataItem('AREA_OR_POINT', 'Point')
tiff('world.tif', options='PROFILE=BASELINE TFW=YES')
gdal.Translate('cog.tif', 'plain.tif', options='-of COG -co OVERVIEW_COUNT=2')
gdal.Warp('alpha.tif', 'plain.tif', options='-dstalpha -dstnodata None')
gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'YES')
gdal.Translate('mask.tif', 'alpha.tif', options='-b 1 -mask 2')
scaled = tiff('scaled.tif', 'Int16', values=(HEIGHTS[::-1] - 100) * 4)
scaled.GetRasterBand(1).SetScale(0.25)
scaled.GetRasterBand(1).SetOffset(100)
del scaled
gdal.Translate('gdal.asc', 'plain.tif')
gdal.Translate('gdal.nc', 'plain.tif')
gdal.Translate('gdal-byte.nc', 'byte.tif')
gdal.Translate('gdal-4.nc', 'plain.tif', options='-co FORMAT=NC4 -co COMPRESS=DEFLATE')

tiff('rotated.tif', transform=(WEST, 8, 6, SOUTH, 6, -8))
tiff('degrees.tif', transform=(151.2, 0.001, 0, -33.8, 0, -0.001), epsg=4326)
tiff('nowhere.tif', transform=None, epsg=None)
tiff('picture.tif', 'Byte', no_data=0, bands=3)
tiff('big-endian-predictor.tif', 'Int16', 'ENDIANNESS=BIG COMPRESS=LZW PREDICTOR=2')
tiff('lerc-gaps.tif', options='COMPRESS=LERC', no_data=np.nan)
tiff('zone-34.tif', epsg=32634)
tiff('etrs.tif', epsg=25833)
tiff('feet.tif', epsg=2227)
tiff('mercator.tif', epsg=3857)

x, y = WEST + PIXEL * (np.arange(COLUMNS) + 0.5), SOUTH + PIXEL * (np.arange(ROWS) + 0.5)
terrain = xr.Dataset(
    {'z': (('y', 'x'), HEIGHTS, {'grid_mapping': 'crs'}), 'crs': ((), 0, {'crs_wkt': gdal.Open('plain.tif').GetProjection()})},
    {'x': x, 'y': y},
)
packed = {'z': {'dtype': 'int16', 'scale_factor': 0.5, 'add_offset': 100, '_FillValue': -1234}}
terrain.to_netcdf('xarray.nc')
terrain.to_netcdf('packed-4.nc', encoding={'z': {**packed['z'], 'zlib': True, 'chunksizes': (16, 16)}})
terrain.to_netcdf('packed.nc', format='NETCDF3_CLASSIC', encoding=packed)
terrain.to_netcdf('bytes.nc', format='NETCDF3_CLASSIC', encoding={'z': {'dtype': 'int8', 'add_offset': 100, '_FillValue': -128}})
terrain.to_netcdf('records.nc', format='NETCDF3_64BIT', unlimited_dims=['y'])
terrain.isel(y=slice(None, None, -1)).expand_dims(band=[1]).to_netcdf('descending.nc')
terrain.transpose('x', 'y').to_netcdf('transposed.nc')
terrain.assign_coords(x=x.astype('int64'), y=y.astype('float32')).to_netcdf('integer-axis.nc')
terrain.assign_coords(x=('x', x / 1000, {'units': 'km'}), y=('y', y / 1000, {'units': 'km'})).to_netcdf('km.nc')
terrain.assign(z=(-terrain.z).assign_attrs(terrain.z.attrs, positive='down')).to_netcdf('depths.nc')
terrain.assign(slope=terrain.z / 100).to_netcdf('two.nc')

terrain.expand_dims(time=[0, 1]).to_netcdf('times.nc')
terrain.drop_vars(['x', 'y']).to_netcdf('nowhere.nc')
terrain.assign_coords(x=x + (x > 500200) * 5).to_netcdf('uneven.nc')
xr.Dataset({'z': (('lat', 'lon'), HEIGHTS)}, {'lon': 275.7 + x / 1e7, 'lat': 36 + y / 1e7}).to_netcdf('lat-lon.nc')
for whole in ['plain.tif', 'xarray.nc', 'packed.nc']:
    open(f'cut-{whole}', 'wb').write(open(whole, 'rb').read()[:3000])
