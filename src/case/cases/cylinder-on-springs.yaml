version: 1
title: Cylinder on springs
description: >-
  Vortex-induced vibration. The cylinder is free to move across the stream. At Re = 150 its wake locks on to its
  frequency, and swings it by over half a diameter.
units: Lengths are in diameters, and speeds in that of the stream.
mach: 0
gamma: 2
viscosity: 1/150
grid:
  lower: [-15, -15]
  upper: [25, 15]
  focus: { lower: [-0.7, -1.3], upper: [2.5, 1.3], spacing: 0.0625, growth: 1.1 }
let:
  mass: 2
  # The stream's speed, over the diameter and the frequency of the springs in a vacuum.
  reducedSpeed: 4
sides:
  xLower: { type: farfield, velocity: [1, 0] }
  xUpper: { type: farfield, velocity: [1, 0] }
  yLower: { type: farfield, velocity: [1, 0] }
  yUpper: { type: farfield, velocity: [1, 0] }
bodies:
  cylinder:
    distance: circle(0, 0, 0.5)
    spring: { mass: mass, stiffness: [null, mass*(2*pi/reducedSpeed)^2], displacement: [0, 0.3] }
initial:
  density: 1
  velocity: [1, 0]
time:
  end: 40
