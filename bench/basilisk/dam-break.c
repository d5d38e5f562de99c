// A round dam that breaks onto dry land, for Basilisk.
#include "grid/cartesian.h"
#include "saint-venant.h"
#include "report.h"

int main(int argc, char ** argv) {
  N = atoi(argv[1]);
  L0 = 100.;
  origin(-50., -50.);
  G = 9.81;
  run();
}

event init (i = 0) {
  foreach()
    h[] = hypot(x, y) < 20. ? 2. : 0.;
  clock_of_steps = timer_start();
}

event finish (t = 3) {
  report(i, h);
}
