import { Global, Module, type DynamicModule } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { ATTENTION_ENTITIES, AttentionModule } from '#attention';
import { CatalogModule } from '#catalog';
import { DESK_ENTITIES, DeskModule } from '#desk';
import { CommandProcessor, DispatchModule } from '#dispatch';
import { HousekeepingModule } from '#housekeeping';
import { DeliveryProcessor, HUB_ENTITIES, HubModule } from '#hub';
import { IDEMPOTENCY_ENTITIES, IdempotencyModule } from '#idempotency';
import { INTAKE_ENTITIES, IntakeModule, NotificationProcessor, OrderNotificationsService } from '#intake';
import { INVENTORY_ENTITIES, InventoryModule } from '#inventory';
import { LineImportModule } from '#line-import';
import { ORDER_ENTITIES, NotificationsPort, OrdersModule } from '#orders';
import { PLATFORM_ENTITIES, PlatformModule, type Platform } from '#platform';
import { PROVIDER_ENTITIES, ProvidersModule } from '#providers';
import { ADAPTER_MODULES } from './adapters.js';
import type { Config } from './config.js';
import { AttentionController } from './controllers/attention.controller.js';
import { CustomersController } from './controllers/customers.controller.js';
import { DatabaseController } from './controllers/database.controller.js';
import { DeskController } from './controllers/desk.controller.js';
import { HubController } from './controllers/hub.controller.js';
import { IdentityController } from './controllers/identity.controller.js';
import { InboxController } from './controllers/inbox.controller.js';
import { InventoryHubController } from './controllers/inventory-hub.controller.js';
import { InventoryController } from './controllers/inventory.controller.js';
import { LineImportController } from './controllers/line-import.controller.js';
import { NotificationsController } from './controllers/notifications.controller.js';
import { OrderOperationsController } from './controllers/order-operations.controller.js';
import { ProbesController } from './controllers/probes.controller.js';
import { ProductOrderController } from './controllers/product-order.controller.js';
import { ProvidersController } from './controllers/providers.controller.js';
import { CancelProductOrderController, ChangeProductOrderController } from './controllers/tasks.controller.js';
import { WebhooksController } from './controllers/webhooks.controller.js';
import { ErrorFilter } from './http/error.filter.js';

/** Every table, by the library that owns it. */
export const ENTITIES = [
  ...ORDER_ENTITIES,
  ...INTAKE_ENTITIES,
  ...HUB_ENTITIES,
  ...INVENTORY_ENTITIES,
  ...ATTENTION_ENTITIES,
  ...DESK_ENTITIES,
  ...PROVIDER_ENTITIES,
  ...IDEMPOTENCY_ENTITIES,
  ...PLATFORM_ENTITIES,
];

/** What a process starts unless its `ROLE` is `api`. */
export const PROCESSORS = [CommandProcessor, NotificationProcessor, DeliveryProcessor];

const API = [
  ProductOrderController,
  CancelProductOrderController,
  ChangeProductOrderController,
  HubController,
  InventoryController,
  InventoryHubController,
  LineImportController,
  OrderOperationsController,
  InboxController,
  DeskController,
  IdentityController,
  ProvidersController,
  AttentionController,
  CustomersController,
  DatabaseController,
  NotificationsController,
  WebhooksController,
];

/**
 * The only call from a library to one above it. Everything else is a plain import and a constructor's parameter:
 * `OrderStore.save` lists what commits with an order, and `ErasureService.erase` what is erased with it.
 */
@Global()
@Module({
  imports: [IntakeModule],
  providers: [{ provide: NotificationsPort, useExisting: OrderNotificationsService }],
  exports: [NotificationsPort],
})
class BindingsModule {}

/** What it takes to change an order. It starts no work of its own. */
@Module({})
export class CoreModule {
  static forRoot(platform: Platform, { accounts, catalog }: Pick<Config, 'accounts' | 'catalog'>): DynamicModule {
    return {
      module: CoreModule,
      imports: [
        PlatformModule.forRoot(platform),
        ProvidersModule.forRoot(accounts, ADAPTER_MODULES),
        CatalogModule.forRoot(catalog),
        BindingsModule,
        OrdersModule,
      ],
    };
  }
}

@Module({})
export class AppModule {
  static forRoot(platform: Platform, config: Config, modules: DynamicModule[]): DynamicModule {
    return {
      module: AppModule,
      imports: [
        CoreModule.forRoot(platform, config),
        IdempotencyModule,
        AttentionModule,
        InventoryModule,
        OrdersModule,
        DispatchModule,
        IntakeModule,
        HubModule,
        HousekeepingModule,
        LineImportModule,
        DeskModule,
        ...modules,
      ],
      controllers: [...(platform.settings.role === 'worker' ? [] : API), ProbesController],
      providers: [{ provide: APP_FILTER, useClass: ErrorFilter }],
    };
  }
}
