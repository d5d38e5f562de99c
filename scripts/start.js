// `npm start -- ARGS` is `allmach ARGS`, from the folder in which it was typed. Alone, it shows the solver at work.
import './ready.js';

process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) process.argv.push('compare', 'travelling-vortex', '--set', 'mach=1e-6');
await import('../dist/cli.js');
