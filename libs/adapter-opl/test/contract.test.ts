import { describeContract } from '../../adapter/test/contract-suite.js';
import { OplModule } from '../src/opl.module.js';
import * as fixtures from './fixtures.js';
import { fullReplies } from './full-replies.js';

describeContract(OplModule, fixtures, fullReplies);
