import { Module, type DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { AttentionItem, AttentionModule } from '#attention';
import { DispatchModule, ProviderState } from '#dispatch';
import { HubModule, StoredSubscription } from '#hub';
import { IntakeModule, StoredNotification } from '#intake';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { PlatformModule, type Platform } from '#platform';
import { ProvidersModule } from '#providers';
import { ADAPTER_MODULES } from './adapters.js';
import type { Config } from './config.js';
import { AttentionController } from './controllers/attention.controller.js';
import { HubController } from './controllers/hub.controller.js';
import { InventoryController } from './controllers/inventory.controller.js';
import { NotificationsController } from './controllers/notifications.controller.js';
import { OrderDeskController } from './controllers/order-desk.controller.js';
import { ProbesController } from './controllers/probes.controller.js';
import { ProductOrderController } from './controllers/product-order.controller.js';
import { ProvidersController } from './controllers/providers.controller.js';
import { CancelProductOrderController, ChangeProductOrderController } from './controllers/tasks.controller.js';
import { WebhooksController } from './controllers/webhooks.controller.js';
import { Housekeeping } from './housekeeping.js';
import { AccessGuard } from './http/access.guard.js';
import { ErrorFilter } from './http/error.filter.js';

export const ENTITIES = [AttentionItem, ProviderState, StoredNotification, StoredSubscription];

const API = [
  ProductOrderController,
  CancelProductOrderController,
  ChangeProductOrderController,
  HubController,
  InventoryController,
  OrderDeskController,
  ProvidersController,
  AttentionController,
  NotificationsController,
  WebhooksController,
];

@Module({})
export class AppModule {
  static forRoot(platform: Platform, config: Config, modules: DynamicModule[]): DynamicModule {
    return {
      module: AppModule,
      imports: [
        PlatformModule.forRoot(platform),
        ProvidersModule.forRoot(config.accounts, ADAPTER_MODULES),
        AttentionModule,
        OrdersModule,
        InventoryModule.forRoot(config.catalog),
        DispatchModule,
        IntakeModule,
        HubModule,
        ...modules,
      ],
      controllers: [...(platform.settings.role === 'worker' ? [] : API), ProbesController],
      providers: [
        Housekeeping,
        { provide: APP_GUARD, useClass: AccessGuard },
        { provide: APP_FILTER, useClass: ErrorFilter },
      ],
    };
  }
}
