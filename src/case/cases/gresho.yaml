version: 1
title: Gresho vortex
description: A vortex that should stand still for ever. An explicit scheme melts it.
source: Gresho and Chan (1990), with the density that balances it for p = ρ^γ
units: Numbers have no dimensions, as in the paper. Sound has the speed √γ/ε where the density is 1.
mach: 0.01
gamma: 2
referenceDensity: 1
grid:
  cells: [40, 40]
let:
  r: hypot(x - 0.5, y - 0.5)
  spin: 'r < 0.2 ? 5 : r < 0.4 ? 2/r - 5 : 0'
  # The enthalpy, less that outside, is the integral of u²/r.
  head: 'r < 0.2 ? 12.5*r^2 + 2 - 4*log(2) : r < 0.4 ? 12.5*r^2 - 20*r + 6 + 4*log(2.5*r) : 0'
  logDensity: 'gamma == 1 ? mach^2*head : log1p(mach^2*head*(gamma - 1)/gamma)/(gamma - 1)'
initial: &steady
  densityDeviation: 'mach == 0 ? head/gamma : expm1(logDensity)/mach^2'
  velocity:
    - -spin*(y - 0.5)
    - spin*(x - 0.5)
exact: *steady
time:
  # One turn of the core, 0.4π.
  end: 1.2566370614359172
