import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { OrdersModule } from '#orders';
import { Breaker } from './breaker.js';
import { CircuitStore } from './circuit-store.js';
import { CommandTable } from './command-table.js';
import { Dispatcher } from './dispatcher.js';
import { DueCommands } from './due-command.js';
import { LookUp } from './look-up.js';
import { Poller } from './poller.js';
import { ProviderCalls } from './provider-calls.js';
import { ProviderDesk } from './provider-desk.js';
import { Reconciler } from './reconciler.js';
import { ReplyRecorder } from './reply-recorder.js';
import { Sender } from './sender.js';
import { StuckWork } from './stuck-work.js';
import { Watchman } from './watchman.js';
import { WebhookRegistration } from './webhook-registration.js';

@Module({
  imports: [AttentionModule, OrdersModule],
  providers: [
    Breaker,
    CircuitStore,
    CommandTable,
    Dispatcher,
    DueCommands,
    WebhookRegistration,
    LookUp,
    Poller,
    ProviderCalls,
    ProviderDesk,
    Reconciler,
    ReplyRecorder,
    Sender,
    StuckWork,
    Watchman,
  ],
  exports: [Breaker, Dispatcher, ProviderDesk, StuckWork],
})
export class DispatchModule {}
