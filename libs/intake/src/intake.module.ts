import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { OrdersModule } from '#orders';
import { Intake } from './intake.js';
import { NoticeRouter } from './notice-router.js';
import { NotificationDesk } from './notification-desk.js';
import { NotificationEraser } from './notification-eraser.js';
import { NotificationProcessor } from './notification-processor.js';

@Module({
  imports: [AttentionModule, OrdersModule],
  providers: [Intake, NoticeRouter, NotificationDesk, NotificationEraser, NotificationProcessor],
  exports: [Intake, NotificationDesk],
})
export class IntakeModule {}
