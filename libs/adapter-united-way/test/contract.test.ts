import { describeContract } from '../../adapter/test/contract-suite.js';
import { UnitedWayModule } from '../src/united-way.module.js';
import * as fixtures from './fixtures.js';
import { fullReplies } from './full-replies.js';

describeContract(UnitedWayModule, fixtures, fullReplies);
