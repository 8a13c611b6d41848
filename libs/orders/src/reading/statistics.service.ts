import { Injectable } from '@nestjs/common';
import type { Lateness, Rejections, Statistics } from './statistics.dto.js';
import { OrderTallyRepository } from '../repositories/order-tally.repository.js';

@Injectable()
export class StatisticsService {
  constructor(private readonly tally: OrderTallyRepository) {}

  rejections(): Promise<Rejections[]> {
    return this.tally.countRejections();
  }

  lateness(): Promise<Lateness[]> {
    return this.tally.countLate();
  }

  async read(): Promise<Statistics> {
    const byState = await this.tally.countByState();
    const byDay = await this.tally.countByDay();
    return {
      byState,
      byDay: byDay.map(({ seconds, ...day }) => ({
        ...day,
        meanSecondsToComplete: day.completed > 0 ? seconds / day.completed : undefined,
      })),
    };
  }
}
