import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What a provider said when it was asked about an assumption, as an operator recorded it. */
@Entity('assumption_answer')
export class AssumptionAnswerEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text') assumption!: string;
  /** The account's `setup` at the time. */
  @Column('text') setup!: string;
  @Column('boolean') holds!: boolean;
  @Column('text') note!: string;
  @Column('text') actor!: string;
  @Column('timestamptz') at!: Date;
}
