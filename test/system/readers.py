"""Prints, as JSON, where NumPy, VTK and xarray each find the densest cell of the run in the given folder."""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import xarray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

folder = Path(sys.argv[1])

arrays = np.load(folder / "frames/frame-00000.npz")
k, j, i = np.unravel_index(arrays["density"].argmax(), arrays["density"].shape)
from_numpy = [arrays["x"][i], arrays["y"][j], arrays["z"][k], *arrays["velocity"][:, k, j, i]]

series = ElementTree.parse(folder / "series.pvd").findall(".//DataSet")
reader = vtkXMLImageDataReader()
reader.SetFileName(str(folder / series[0].get("file")))
reader.Update()
image = reader.GetOutput()
cell = int(vtk_to_numpy(image.GetCellData().GetArray("density")).argmax())
centre = np.reshape(image.GetCell(cell).GetBounds(), (3, 2)).mean(axis=1)
from_vtk = [*centre, *image.GetCellData().GetArray("velocity").GetTuple3(cell)]

dataset = xarray.open_zarr(folder / "fields.zarr", chunks=None)
first = dataset.sel(time=0)
peak = first.isel(first.density.argmax(...))
from_xarray = [float(peak.x), float(peak.y), float(peak.z), *peak.velocity.values]

final = np.load(folder / "final.npz")
np.savez_compressed(folder / "numpy.npz", density=np.asfortranarray(final["density"].astype("f4")))
table = np.genfromtxt(folder / "diagnostics.csv", delimiter=",", names=True)
report = {
    "markers": [from_numpy, from_vtk, from_xarray],
    "times": [[float(entry.get("timestep")) for entry in series], list(dataset.time.values), list(table["time"])],
    "lastFrameIsFinal": bool((dataset.dye.values[-1] == final["dye"]).all()),
    "title": dataset.title,
}
print(json.dumps(report))
