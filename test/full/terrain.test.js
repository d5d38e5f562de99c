import { cpuBackend } from '../../src/cpu/backend';
import { describeChangingSides } from '../changing-sides';
import { describeLaws } from '../laws';
import { describeTerrain } from '../terrain';

const backends = { cpu: cpuBackend() };

describeTerrain(backends, 'cpu', 10);
describeLaws(backends, 'cpu');
describeChangingSides(backends, 'cpu');
