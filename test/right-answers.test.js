import { cpuBackend } from '../src/cpu/backend';
import { describeRightAnswers } from './right-answers';

describeRightAnswers({ cpu: cpuBackend() }, 'cpu', 2.3e-16);
