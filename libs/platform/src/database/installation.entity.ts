import { Entity, PrimaryColumn } from 'typeorm';

/** One row, whose random id tells this database's queues from another gateway's on the same Redis. */
@Entity('installation')
export class InstallationEntity {
  @PrimaryColumn('text') id!: string;
}
