version: 1
title: Wing section
description: A NACA 2412 section sheds vortices as its angle grows. Change let.angle, in degrees.
source: The four-digit sections of NACA Report 460 (1933), with the trailing edge closed
units: Lengths are in chords, and speeds in that of the stream.
mach: 0
gamma: 1.4
viscosity: 0.001
grid:
  cells: [288, 144]
  lower: [-1, -1]
  upper: [3, 1]
let:
  angle: 12
sides:
  xLower: { type: inflow, velocity: [1, 0] }
  xUpper: outflow
  yLower: wall
bodies:
  wing: { distance: 'naca(2412, 0, 0.1, 1, angle)' }
initial:
  density: 1
  velocity: [1, 0]
time:
  end: 10
