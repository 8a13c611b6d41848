import { Entity, PrimaryColumn } from 'typeorm';

/** The address of a live line, so that an order for a second line there gets a warning. */
@Entity('line_site')
export class LineSiteEntity {
  /** One of the keys that `sitesOf` gives the address. */
  @PrimaryColumn('text') site!: string;
  @PrimaryColumn('text') provider!: string;
  /** The id of the line's root. */
  @PrimaryColumn('text', { name: 'product_id' }) productId!: string;
}
