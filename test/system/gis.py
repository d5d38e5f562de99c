"""What GDAL and xarray make of our maps. Calls the function that is named first, with JSON arguments, and prints JSON."""

import json
import re
import struct
import sys
from pathlib import Path

import numpy as np
import xarray
from osgeo import gdal, osr

gdal.UseExceptions()


def system_of(definition):
    system = osr.SpatialReference()
    system.SetFromUserInput(definition)
    return system


def describe(system):
    """Without the shift to WGS 84, which PROJ looks up if it has a code, and which is no part of a system."""
    return re.sub(r" \+towgs84=\S+", "", system.ExportToProj4())


def write_terrain(path, definition, corners, heights, point=False):
    """`heights` are rows from the north, with None for no data."""
    values = np.nan_to_num(np.array(heights, dtype=float), nan=-32768)
    (west, south, east, north), (rows, columns) = corners, values.shape
    raster = gdal.GetDriverByName("GTiff").Create(path, columns, rows, 1, gdal.GDT_Float32)
    raster.SetMetadataItem("AREA_OR_POINT", "Point" if point else "Area")
    raster.SetSpatialRef(system_of(definition))
    raster.SetGeoTransform([west, (east - west) / columns, 0, north, 0, (south - north) / rows])
    raster.GetRasterBand(1).SetNoDataValue(-32768)
    raster.GetRasterBand(1).WriteArray(values)


def geo_keys(definition):
    """As GDAL writes them into a file whose tie point is a pixel's centre."""
    write_terrain("keys.tif", definition, [0, 0, 1, 1], [[0]], point=True)
    data = Path("keys.tif").read_bytes()
    (start,) = struct.unpack_from("<I", data, 4)
    keys = {}
    for entry in range(struct.unpack_from("<H", data, start)[0]):
        tag, _, count, place = struct.unpack_from("<HHII", data, start + 2 + 12 * entry)
        if tag in (34735, 34736):
            name, kind = ("directory", "H") if tag == 34735 else ("doubles", "d")
            keys[name] = struct.unpack_from(f"<{count}{kind}", data, place)
        elif tag == 34737:
            keys["ascii"] = data[place : place + count].decode()
    return keys


def forms_of(*definitions):
    """The ways in which a terrain file may give each system."""
    dialects = {"esri": ["FORMAT=WKT1_ESRI"], "ogc": ["MULTILINE=YES"], "wkt2": ["FORMAT=WKT2"]}
    return [
        {
            "keys": {"geoKeys": geo_keys(definition)},
            **{name: {"wkt": system_of(definition).ExportToWkt(options)} for name, options in dialects.items()},
        }
        for definition in definitions
    ]


def listed(values):
    return np.where(np.isnan(values), None, values).tolist()


def with_gdal(*paths):
    """Of the last band. Its values are rows from the north."""
    reports = []
    for path in paths:
        raster = gdal.Open(path)
        band, system = raster.GetRasterBand(raster.RasterCount), raster.GetSpatialRef()
        values = band.ReadAsArray().astype(float)
        reports.append(
            {
                "transform": raster.GetGeoTransform(),
                "proj": system and describe(system),
                "code": system and system.GetAuthorityCode(None),
                "type": gdal.GetDataTypeName(band.DataType),
                "compression": raster.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE"),
                "values": np.where(values == band.GetNoDataValue(), None, values).tolist(),
            }
        )
    return reports


def proj_of(*definitions):
    return [describe(system_of(definition)) for definition in definitions]


def with_xarray(path):
    dataset = xarray.open_dataset(path)
    if dataset.time.dtype.kind == "M":
        dataset["time"] = (dataset.time - np.datetime64("1970-01-01")) / np.timedelta64(1, "s")
    variables = {
        name: {"dims": variable.dims, "values": listed(variable.values), **variable.attrs}
        for name, variable in dataset.variables.items()
    }
    return {**dataset.attrs, **variables}


print(json.dumps(globals()[sys.argv[1]](*json.load(sys.stdin)), default=lambda value: value.tolist()))
