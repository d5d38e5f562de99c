version: 1
title: Degond and Tang's Riemann problem
description: Four jumps of size ε² send shocks and rarefactions through each other.
source: Degond and Tang (2011)
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 0.8
gamma: 2
referenceDensity: 1
grid:
  cells: [400]
initial:
  densityDeviation: (x > 0.2)*(x <= 0.3) - (x > 0.7)*(x <= 0.8)
  momentum:
    - 1 + mach^2/2*((x > 0.3)*(x <= 0.7) - (x <= 0.2) - (x > 0.8))
scheme:
  shocks: true
time:
  end: 0.05
