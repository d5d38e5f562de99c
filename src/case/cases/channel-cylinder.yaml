version: 1
title: Cylinder in a channel
description: >-
  The standard benchmark of drag. At Re = 20 it is steady, and the published drag coefficient
  is 5.5795. With let.peak=1.5 the cylinder sheds vortices.
source: Schäfer and Turek (1996), test 2D-1
units: Metres, kilograms and seconds, so forces are in newtons a metre.
mach: 0
gamma: 2
viscosity: 0.001
grid:
  cells: [440, 82]
  upper: [2.2, 0.41]
let:
  peak: 0.3
  parabola: 4*peak*y*(0.41 - y)/0.41^2
sides:
  xLower: { type: inflow, velocity: [parabola, 0] }
  xUpper: outflow
  yLower: no-slip
  yUpper: no-slip
bodies:
  cylinder: { distance: 'circle(0.2, 0.2, 0.05)' }
probes:
  front: [0.15, 0.2]
  back: [0.25, 0.2]
initial:
  density: 1
  velocity: [parabola, 0]
time:
  end: 6
