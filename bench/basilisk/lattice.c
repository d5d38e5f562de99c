// The moving lattice of vortices, for Basilisk.
#include "grid/multigrid.h"
#include "navier-stokes/centered.h"
#include "report.h"

int main(int argc, char ** argv) {
  N = atoi(argv[1]);
  periodic(right);
  periodic(top);
  run();
}

event init (t = 0) {
  foreach() {
    u.x[] = 1. - 2.*cos(2.*pi*x)*sin(2.*pi*y);
    u.y[] = 1. + 2.*sin(2.*pi*x)*cos(2.*pi*y);
    p[] = -cos(4.*pi*x) - cos(4.*pi*y);
  }
  clock_of_steps = timer_start();
}

event finish (t = 1) {
  report(i, u.x);
}
