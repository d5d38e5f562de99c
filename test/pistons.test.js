import { cpuBackend } from '../src/cpu/backend';
import { describePistons } from './moving-bodies';

describePistons({ cpu: cpuBackend() }, 'cpu', [0.5, 2, -0.5]);
