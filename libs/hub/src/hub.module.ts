import { HttpModule } from '@nestjs/axios';
import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { OrdersModule } from '#orders';
import { CallbackClient } from './callback-client.js';
import { Courier } from './courier.js';
import { DeliveryLog } from './delivery-log.js';
import { DeliveryRound } from './delivery-round.js';
import { Subscriptions } from './subscriptions.js';

@Module({
  imports: [AttentionModule, HttpModule, OrdersModule],
  providers: [CallbackClient, Courier, DeliveryLog, DeliveryRound, Subscriptions],
  exports: [Courier, DeliveryLog, Subscriptions],
})
export class HubModule {}
