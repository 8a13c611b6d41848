import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { OrdersModule } from '#orders';
import { Breaker } from './breaker.js';
import { Dispatcher } from './dispatcher.js';
import { LookUp } from './look-up.js';
import { Poller } from './poller.js';
import { ProviderCalls } from './provider-calls.js';
import { ProviderDesk } from './provider-desk.js';
import { Reconciler } from './reconciler.js';
import { Sender } from './sender.js';
import { StuckWork } from './stuck-work.js';
import { Watchman } from './watchman.js';
import { WebhookRegistration } from './webhook-registration.js';

@Module({
  imports: [AttentionModule, OrdersModule],
  providers: [
    Breaker,
    Dispatcher,
    WebhookRegistration,
    LookUp,
    Poller,
    ProviderCalls,
    ProviderDesk,
    Reconciler,
    Sender,
    StuckWork,
    Watchman,
  ],
  exports: [Dispatcher, ProviderDesk, StuckWork],
})
export class DispatchModule {}
