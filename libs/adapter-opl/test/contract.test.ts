import { describeContract } from '../../adapter/test/contract-suite.js';
import { OplModule } from '../src/opl.module.js';
import * as fixtures from './fixtures.js';

describeContract(OplModule, fixtures);
