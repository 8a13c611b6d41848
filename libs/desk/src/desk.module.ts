import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { OrderFormService } from './forms/order-form.service.js';
import { TaskFormService } from './forms/task-form.service.js';
import { HistoryService } from './history/history.service.js';
import { DeskNoteService } from './inbox/desk-note.service.js';
import { InboxDismissalEntity } from './inbox/inbox-dismissal.entity.js';
import { InboxDismissalRepository } from './inbox/inbox-dismissal.repository.js';
import { InboxService } from './inbox/inbox.service.js';
import { LineHistoryService } from './lines/line-history.service.js';
import { LineService } from './lines/line.service.js';
import { OrderDetailsService } from './orders/order-details.service.js';
import { OrderSummaryService } from './orders/order-summary.service.js';

export const DESK_ENTITIES = [InboxDismissalEntity];

const USE_CASES = [
  DeskNoteService,
  HistoryService,
  InboxService,
  LineHistoryService,
  LineService,
  OrderDetailsService,
  OrderFormService,
  OrderSummaryService,
  TaskFormService,
];

/** Orders and lines as a person at a desk needs them. It reads what the other libraries hold. */
@Module({
  imports: [AttentionModule, InventoryModule, OrdersModule],
  providers: [...USE_CASES, InboxDismissalRepository],
  exports: USE_CASES,
})
export class DeskModule {}
