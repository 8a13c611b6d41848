import { Checks as GeneralChecks } from '#adapter';

export const RULE_CODES = ['1007', '1008', 'wrongCountry'] as const;

export class Checks extends GeneralChecks<(typeof RULE_CODES)[number]> {
  constructor() {
    super('OPL');
  }
}
