import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Command } from '#model';

/**
 * What the gateway does next for an order, and when. `OrderRepository` writes it in the same statement as its order,
 * from `nextCommand`. `CommandRepository` finds what is due, and postpones one whose job has crashed.
 */
@Entity('command')
export class CommandEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  @Column('text') provider!: string;
  @Column('text') kind!: Command['kind'];
  @Column('timestamptz', { name: 'due_at' }) dueAt!: Date;
  /** The order's next deadline, which fires even while the command is held up. */
  @Column('timestamptz', { name: 'deadline_at', nullable: true }) deadlineAt!: Date | null;
  /** How many jobs in a row have failed on an error in the gateway's own code. */
  @Column('int') crashes!: number;
  /** The latest move of the database that the order has been recovered from, or that came before it was placed. */
  @Column('int') move!: number;
  /** The W3C `traceparent` of the request or job that caused this command. */
  @Column('text', { nullable: true }) trace!: string | null;
}
