version: 1
title: Sphere
description: >-
  Steady flow past a sphere. At Re = 100 the standard drag coefficient is 1.09, and
  the near walls and inlet of this small tunnel add some 9%.
source: The drag correlation of Schiller and Naumann (1933)
units: Lengths are in diameters, and speeds in that of the stream.
mach: 0
gamma: 2
viscosity: 0.01
grid:
  cells: [96, 60, 60]
  lower: [-2.5, -2.5, -2.5]
  upper: [5.5, 2.5, 2.5]
  boundary: wall
sides:
  xLower: { type: inflow, velocity: [1, 0, 0] }
  xUpper: outflow
bodies:
  sphere: { distance: 'sphere(0, 0, 0, 0.5)' }
initial:
  density: 1
  velocity: [1, 0, 0]
time:
  end: 8
