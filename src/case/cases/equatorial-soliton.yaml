version: 1
title: Equatorial soliton
description: >-
  A pair of eddies astride the equator drifts west without losing its shape. By t = 120 it has gone 47.2, once round the domain but
  for 0.8, and its peaks are 0.1567 high.
source: Boyd (1980), to lowest order. The domain and the figures are from Huang and others (2008).
units: Lengths are in equatorial Rossby radii, heights in mean depths, and speeds in that of the waves.
equations: shallow-water
gravity: 1
bed: -1
force: [y*v, -y*u]
grid:
  cells: [192, 96]
  lower: [-24, -12]
  upper: [24, 12]
  boundary: [periodic, wall]
let:
  b: 0.395
  shape: 0.771*b^2/cosh(b*x)^2*exp(-y^2/2)
initial:
  surface: shape*(6*y^2 + 3)/4
  velocity: [shape*(6*y^2 - 9)/4, -4*b*y*tanh(b*x)*shape]
scheme:
  preset: fast
time:
  end: 120
