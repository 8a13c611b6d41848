import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One circuit breaker. `Circuit` explains the fields. */
@Entity('provider_circuit')
export class CircuitEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text') lane!: string;
  @Column('int') failures!: number;
  @Column('text', { array: true }) failing!: string[];
  @Column('boolean') general!: boolean;
  @Column('int') trials!: number;
  @Column('text', { nullable: true }) problem!: string | null;
  @Column('timestamptz', { name: 'failed_at', nullable: true }) failedAt!: Date | null;
  @Column('timestamptz', { name: 'served_at', nullable: true }) servedAt!: Date | null;
  @Column('timestamptz', { name: 'open_until', nullable: true }) openUntil!: Date | null;
}
