import { cpuBackend } from '../src/cpu/backend';
import { describeBodies } from './bodies';
import { describeOpenSides } from './open-sides';
import { describeStaggered } from './staggered';

describeStaggered({ cpu: cpuBackend() }, 'cpu');
describeOpenSides({ cpu: cpuBackend() }, 'cpu');
describeBodies({ cpu: cpuBackend() }, 'cpu');
