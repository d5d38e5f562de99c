import { cpuBackend } from '../src/cpu/backend';
import { describeBodies } from './bodies';
import { describeOpenSides } from './open-sides';

describeOpenSides({ cpu: cpuBackend() }, 'cpu');
describeBodies({ cpu: cpuBackend() }, 'cpu');
