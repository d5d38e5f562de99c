// The double shear layer, for Basilisk.
#include "grid/multigrid.h"
#include "navier-stokes/centered.h"
#include "report.h"

int main(int argc, char ** argv) {
  N = atoi(argv[1]);
  periodic(right);
  periodic(top);
  const face vector viscosity[] = {1e-4, 1e-4};
  mu = viscosity;
  run();
}

event init (t = 0) {
  foreach() {
    u.x[] = tanh(30.*(0.25 - fabs(y - 0.5)));
    u.y[] = 0.05*sin(2.*pi*x);
  }
  clock_of_steps = timer_start();
}

event finish (t = 1.2) {
  report(i, u.x);
}
