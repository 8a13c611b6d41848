import { describeContract } from '../../adapter/test/contract-suite.js';
import { FitModule } from '../src/fit.module.js';
import * as fixtures from './fixtures.js';

describeContract(FitModule, fixtures);
