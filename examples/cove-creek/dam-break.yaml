version: 1
title: Dam break down a real valley
description: >-
  An invented reservoir bursts down the gorge of Cove Creek in Tennessee and spreads over the plain. Draw a
  levee in its way.
source: Terrain from the sample data of Matplotlib, © the Matplotlib Development Team
units: Lengths are in metres, in UTM zone 16N, and times in seconds.
equations: shallow-water
gravity: 9.81
bed: terrain.tif
manning: 0.05
let:
  depthAtDam: 35
  level: 335 + depthAtDam
  behindDam: (y > 4022400)*(x < 748300)
grid:
  cells: [100, 90]
  lower: [747000, 4020900]
  upper: [750000, 4023600]
  boundary: wall
sides:
  xUpper: { type: outflow, free: true }
initial:
  depth: behindDam*max(0, level - bed)
probes:
  town: [748965, 4021545]
time:
  end: 600
