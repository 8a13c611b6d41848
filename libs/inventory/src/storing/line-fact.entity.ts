import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Fact } from '../lines/fact.js';

/**
 * What one source says of some products. It is stored under the names that it mentions and not under a line, because
 * parts arrive before their line, and two lines can turn out to be one.
 */
@Entity('line_fact')
export class LineFactEntity {
  @PrimaryColumn('text') id!: string;
  @PrimaryColumn('text') provider!: string;
  /** As `namesIn` gives them. */
  @Column('text', { array: true }) names!: string[];
  @Column('json') fact!: Fact;
}
