import { describeContract } from '../../adapter/test/contract-suite.js';
import { FitModule } from '../src/fit.module.js';
import * as fixtures from './fixtures.js';
import { fullReplies } from './full-replies.js';

describeContract(FitModule, fixtures, fullReplies);
