import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { TaskState, TaskView } from '#model';
import type { TaskType } from '#planning';

/**
 * A cancellation or change, copied here so that tasks can be listed and looked up. The source of truth is the order's
 * `progress`.
 */
@Entity('order_task')
export class TaskEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text', { name: 'order_id' }) orderId!: string;
  @Column('text') type!: TaskType;
  @Column('text') provider!: string;
  @Column('text') state!: TaskState;
  @Column('text', { name: 'provider_task_id', nullable: true }) providerTaskId!: string | null;
  @Column('timestamptz', { name: 'request_date' }) requestDate!: Date;
  @Column('text', { name: 'idempotency_key', nullable: true }) idempotencyKey!: string | null;
  @Column('text', { nullable: true }) fingerprint!: string | null;
  @Column('jsonb') document!: TaskView;
}
