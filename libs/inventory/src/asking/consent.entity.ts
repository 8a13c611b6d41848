import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** Who stated that a customer had agreed to a search of a provider's inventory. */
@Entity('consent')
export class ConsentEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') actor!: string;
  @Column('text') provider!: string;
  @Column('text') key!: string;
  @Column('text') value!: string;
}
