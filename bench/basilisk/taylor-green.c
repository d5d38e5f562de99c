// The Taylor–Green vortex at Re = 1600 in the box of side π, for Basilisk, whose sides are slip walls by default.
#include "grid/multigrid3D.h"
#include "navier-stokes/centered.h"
#include "report.h"

int main(int argc, char ** argv) {
  N = atoi(argv[1]);
  L0 = pi;
  const face vector viscosity[] = {1./1600., 1./1600., 1./1600.};
  mu = viscosity;
  run();
}

event init (t = 0) {
  foreach() {
    u.x[] = sin(x)*cos(y)*cos(z);
    u.y[] = -cos(x)*sin(y)*cos(z);
    p[] = (cos(2.*x) + cos(2.*y))*(cos(2.*z) + 2.)/16.;
  }
  clock_of_steps = timer_start();
}

event halfway (t = 5) {
  note_energy();
}

event finish (t = 10) {
  note_energy();
  report(i, u.x);
}
