import { Injectable } from '@nestjs/common';
import { AttentionRepository } from '#attention';
import { DeliveryLogService } from '#hub';
import { IdempotentReplyRepository } from '#idempotency';
import { NotificationRepository } from '#intake';
import { TimelineRepository } from '#orders';
import { Settings } from '#platform';

/** How many rows one run clears from each table. */
const BATCH = 5000;

/** Deletes what has been kept for as long as the settings say. */
@Injectable()
export class RetentionService {
  constructor(
    private readonly replies: IdempotentReplyRepository,
    private readonly deliveryLog: DeliveryLogService,
    private readonly attention: AttentionRepository,
    private readonly notifications: NotificationRepository,
    private readonly timeline: TimelineRepository,
    private readonly settings: Settings,
  ) {}

  async run(): Promise<void> {
    const { retentionDays, eventRetentionDays, attentionRetentionDays } = this.settings;
    await this.replies.deleteOld(BATCH);
    if (eventRetentionDays) await this.deliveryLog.expireEvents(eventRetentionDays, BATCH);
    if (attentionRetentionDays) await this.attention.deleteOld(attentionRetentionDays, BATCH);
    if (!retentionDays) return;
    await this.notifications.eraseBodies(retentionDays, BATCH);
    await this.timeline.eraseMessages(retentionDays, BATCH);
  }
}
