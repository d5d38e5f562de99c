version: 1
title: Vortex over a seamount
description: >-
  A steady eddy over a mountain that leaves a fifth of the depth. It is exact at every ε, and at ε = 0 solves the lake
  equations. As shallow water its Froude number is ε/√2.
source: The balance of pressure and centrifugal force
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 1.0e-4
gamma: 2
referenceDensity: 1 - 0.8*bell
grid:
  cells: [128, 128]
  lower: [-0.5, -0.5]
  upper: [0.5, 0.5]
let:
  bell: exp(-(x^2 + y^2)/0.02)
initial: &steady
  densityDeviation: -0.36*bell^2
  velocity: [-12*y*bell, 12*x*bell]
exact: *steady
time:
  end: 0.5
