import { Checks as GeneralChecks } from '#adapter';
import { TITLE } from './buyer.js';

export const RULE_CODES = [
  'AGR_0001_A',
  'APO_0002_A',
  'APO_0005_A',
  'PAR_0001_A',
  'PAR_0003_A',
  'PAR_0004_A',
  'PLA_0001_A',
  'PLA_0002_A',
  'PLA_0003_A',
  'PLA_0005_A',
  'PLA_0006_A',
  'PLA_0007_A',
  'PLA_0010_A',
  'PRO_0001_A',
  'PRO_0004_A',
  'PRO_0007_A',
  'PRO_0008_A',
  'RES_0003_A',
  'RES_0006_A',
  'RES_0008_A',
  'notATree',
] as const;

export class Checks extends GeneralChecks<(typeof RULE_CODES)[number]> {
  constructor() {
    super(TITLE);
  }
}
