# In metres and seconds. The terrain is real; the flood and the buildings are invented: see README.md.
title: A flood down Cove Creek
equations: shallow-water
gravity: 9.81
bed: terrain.tif
manning: 0.05
series:
  flood: hydrograph.csv
sides:
  yUpper: { type: inflow, discharge: flood, between: [747300, 747540] }
  xUpper: { type: outflow, free: true }
bodies:
  buildings: { file: buildings.geojson }
initial: { depth: 0 }
probes:
  town: [748965, 4021545]
  plain: [749805, 4021395]
sections:
  gorge: [[748140, 4021860], [748620, 4022040]]
time: { end: 3600 }
output: { formats: [geotiff], fields: [maxDepth, maxSpeed, arrivalTime] }
