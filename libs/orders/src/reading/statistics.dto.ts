import { Decimal, List, OneOf, Text, Whole } from '#input';
import { ORDER_STATES } from '#model';

class StateCount {
  @Text('The provider.', { required: true }) provider!: string;
  @OneOf(ORDER_STATES, 'The state.', { required: true }) state!: string;
  @Whole('How many orders are in it.', { required: true }) orders!: number;
}

class DayCount {
  @Text('The UTC day on which the orders were placed.', { required: true }) day!: string;
  @Text('The provider.', { required: true }) provider!: string;
  @Whole('How many were placed.', { required: true }) orders!: number;
  @Whole('How many of them are completed.', { required: true }) completed!: number;
  @Decimal('Their mean time from acceptance to completion.') meanSecondsToComplete?: number;
}

export class Statistics {
  @List(() => StateCount, 'All orders, by provider and state.', { required: true }) byState!: StateCount[];
  @List(() => DayCount, 'The last 90 days, oldest first. Days with no order are left out.', { required: true })
  byDay!: DayCount[];
}

export class Rejections {
  @Text('The provider.', { required: true }) provider!: string;
  @Text('Its code for the first reason that it gave.') code?: string;
  @Text('That reason in words, from one of the orders.') text?: string;
  @Whole('How many orders it rejected for it.', { required: true }) orders!: number;
}

export class Lateness {
  @Text('The provider.', { required: true }) provider!: string;
  @Whole('Whole days past the due date. 90 stands for more too.', { required: true }) days!: number;
  @Whole('How many open orders are that late.', { required: true }) orders!: number;
}
