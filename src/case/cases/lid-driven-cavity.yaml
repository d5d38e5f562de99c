version: 1
title: Lid-driven cavity
description: A sliding lid stirs a box of viscous fluid until it settles. The Reynolds number is 1/viscosity.
source: Ghia, Ghia and Shin (1982)
units: Lengths are in sides, and speeds in that of the lid.
mach: 0
gamma: 2
viscosity: 0.01
grid:
  cells: [48, 48]
  boundary: [no-slip, no-slip]
wallVelocity:
  yUpper: [1, 0]
initial:
  densityDeviation: 0
  velocity: [0, 0]
time:
  end: 12
