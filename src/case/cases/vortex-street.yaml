version: 1
title: Vortex street
description: A cylinder in a stream sheds vortices from its two sides in turn, and rolls up a streak of dye.
source: After von Kármán (1911)
units: Lengths are in diameters, and speeds in that of the stream.
mach: 0
gamma: 2
viscosity: 1/150
grid:
  cells: [256, 96]
  lower: [-4, -3.75]
  upper: [16, 3.75]
sides:
  xLower: { type: inflow, velocity: [1, 0], tracers: { dye: abs(y) < 0.25 } }
  xUpper: outflow
  yLower: wall
bodies:
  cylinder: { distance: 'circle(0, 0, 0.5)' }
probes:
  wake: [3, 0.5]
initial:
  density: 1
  # A push sideways behind the cylinder starts the shedding at once.
  velocity: [1, 0.3*exp(-(x - 1.5)^2 - y^2)]
tracers:
  dye: 0
average:
  from: 40
time:
  end: 60
