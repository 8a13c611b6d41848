import { Injectable } from '@nestjs/common';
import type { JsonObject, TaskView } from '#model';
import type { TaskType } from '#planning';
import { Database, type Queryable, type Transaction } from '#platform';
import { Providers } from '#providers';
import { fetchPage, type Page } from '#query';
import { TaskEntity } from '../entities/task.entity.js';
import { PRESENTED_FROM } from '../reading/presented.js';
import { TASKS } from './order-filters.sql.js';

const FIRST_ANSWER = `
  SELECT fingerprint, coalesce(
    (SELECT resource FROM order_event WHERE order_id = t.order_id AND type LIKE '%CreateEvent' AND resource->>'id' = t.id LIMIT 1),
    document::json) AS resource
  FROM order_task t WHERE type = $1 AND idempotency_key = $2`;

/** Reads tasks. `OrderRepository` writes them with their order. */
@Injectable()
export class TaskRepository {
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
  ) {}

  async findDocument(type: TaskType, id: string): Promise<TaskView | undefined> {
    return (await this.database.manager.findOneBy(TaskEntity, { id, type }))?.document;
  }

  findFingerprint({ manager }: Queryable, id: string): Promise<Pick<TaskEntity, 'fingerprint' | 'document'> | null> {
    return manager.findOneBy(TaskEntity, { id });
  }

  page(type: TaskType, query: JsonObject, present: (document: TaskView) => object): Promise<Page> {
    const from = `(SELECT * FROM order_task WHERE type = '${type}') AS task`;
    return fetchPage(
      this.database,
      { resource: TASKS[type], accounts: this.providers.all, from, present, needs: PRESENTED_FROM },
      query,
    );
  }

  /**
   * The task that was created with this idempotency key, as first answered (or as it is now, once its create event has
   * expired). An advisory lock serialises requests with the same key, so the second finds the first one's task.
   */
  async findFirstAnswer(
    transaction: Transaction,
    type: TaskType,
    key: string,
  ): Promise<(Pick<TaskEntity, 'fingerprint'> & { resource: TaskView }) | undefined> {
    await transaction.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`task ${type} ${key}`]);
    return (await transaction.query(FIRST_ANSWER, [type, key]))[0];
  }

  async saveKeys(
    { manager }: Transaction,
    id: string,
    idempotencyKey: string | undefined,
    fingerprint: string,
  ): Promise<void> {
    await manager.update(TaskEntity, { id }, { idempotencyKey: idempotencyKey ?? null, fingerprint });
  }
}
