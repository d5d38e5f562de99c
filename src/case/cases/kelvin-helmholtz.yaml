version: 1
title: Kelvin–Helmholtz billows
description: A dyed jet rolls its edges up into billows, which wind the dye into spirals.
source: After McNally, Lyra and Passy (2012), at one density and with tanh edges
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 0.05
gamma: 1.4
grid:
  cells: [128, 128]
let:
  jet: tanh((0.25 - abs(y - 0.5))/0.02)
initial:
  densityDeviation: 0
  velocity:
    - 0.5*jet
    - 0.01*sin(4*pi*x)
tracers:
  dye: (1 + jet)/2
time:
  end: 2.5
