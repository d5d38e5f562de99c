import { openDawn } from '../../src/runtime/dawn';
import { describeBodies } from '../bodies';
import { describeOpenSides } from '../open-sides';
import { describeStaggered } from '../staggered';
import { useBackends } from '../support';

const backends = useBackends(openDawn);

// Each variant has kernels of its own to compile. The CPU takes them all, and the GPU is held to the CPU in agreement.test.js.
const first = (variants) => variants.slice(0, 1);
describeStaggered(backends, 'gpu', first);
describeOpenSides(backends, 'gpu', first);
describeBodies(backends, 'gpu', first);
