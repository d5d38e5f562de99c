// What the drivers share: the grid from the command line, and a report as JSON on standard output.

static timer clock_of_steps;
static double energies[2];
static int energy_count = 0;
static double drag = 0.;

static void note_energy(void) {
  double sum = 0., volume = 0.;
  foreach (reduction(+:sum) reduction(+:volume)) {
    volume += dv();
    foreach_dimension()
      sum += 0.5*sq(u.x[])*dv();
  }
  energies[energy_count++] = sum/volume;
}

static void report_figures(int steps) {
  printf("{\"steps\": %d, \"solveSeconds\": %g, \"energies\": [%.9g, %.9g], \"drag\": %.9g}\n",
         steps, timer_elapsed(clock_of_steps), energies[0], energies[1], drag);
}

// In 2D, the field goes into field.bin as f64, with x varying fastest. The grid must be uniform.
static void report(int steps, scalar field) {
  report_figures(steps);
  double * values = calloc(N*N, sizeof(double));
#if dimension == 2
  foreach (serial)
    values[(int)((y - Y0)/Delta)*N + (int)((x - X0)/Delta)] = field[];
#endif
  FILE * file = fopen("field.bin", "wb");
  fwrite(values, sizeof(double), N*N, file);
  fclose(file);
  free(values);
}
