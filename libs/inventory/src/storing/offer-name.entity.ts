import { Entity, PrimaryColumn } from 'typeorm';

/** A name that the catalogue has or once had. No provider knows it, so no order may send it. */
@Entity('offer_name')
export class OfferNameEntity {
  /** A `setting` is an offer's parameter or option. */
  @PrimaryColumn('text') kind!: 'offer' | 'setting';
  @PrimaryColumn('text') name!: string;
}
