import { openDawn } from '../../src/runtime/dawn';
import { describeRightAnswers } from '../right-answers';
import { useBackends } from '../support';

describeRightAnswers(useBackends(openDawn), 'gpu', 1.2e-7);
