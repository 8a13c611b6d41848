import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { InstalledProduct } from '../lines/installed-product.js';

/** An installed product, as folded from `line_fact`. The columns beside `record` are made from it, to be shown and searched. */
@Entity('product')
export class ProductEntity {
  /** The provider's id for it. */
  @PrimaryColumn('text') id!: string;
  @PrimaryColumn('text') provider!: string;
  /** Gives lists their default order. */
  @Column('bigint') seq!: string;
  @Column('text') status!: string;
  @Column('text', { name: 'parent_id', nullable: true }) parentId!: string | null;
  @Column('timestamptz', { name: 'start_date', nullable: true }) startDate!: Date | null;
  /** Filter values, each behind its prefix in `KEY_PATHS`. */
  @Column('text', { array: true }) keys!: string[];
  /** What a search finds it by. */
  @Column('tsvector', { select: false }) terms!: string;
  /** Its aliases. A row that release 0.3.0 wrote also has its dependants here. */
  @Column('text', { name: 'other_ids', array: true, nullable: true }) otherIds!: string[] | null;
  @Column('json') record!: InstalledProduct;
  /** As TMF637 shows it. */
  @Column('jsonb') document!: { id: string };
}
