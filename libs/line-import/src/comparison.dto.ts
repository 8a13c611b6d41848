import { FreeObject, List, OneOf, Text, Whole } from '#input';
import type { JsonObject } from '#model';
import { ImportWarning } from './import.dto.js';

const KINDS = ['onlyOurs', 'onlyTheirs', 'endedButListed', 'differs'] as const;

export class LineDifference {
  @Text('As the file has it. For `onlyOurs`, the id of our line.', { required: true }) productId!: string;
  @OneOf(KINDS, '`onlyOurs` is a live line that the file lacks, and `onlyTheirs` a row that matches no product.', {
    required: true,
  })
  kind!: (typeof KINDS)[number];
  @Whole('The row in the file. `onlyOurs` has none.') row?: number;
  @FreeObject('Our values. For `differs`, those that the row contradicts, by column.') ours?: JsonObject;
  @FreeObject('The row’s values for the same columns.') theirs?: JsonObject;
}

export class Comparison {
  @Whole('How many lines the file has.', { required: true }) lines!: number;
  @Whole('Those that agree with the inventory.', { required: true }) same!: number;
  @List(() => LineDifference, 'In the sequence of the rows, and then the lines that only we have.', { required: true })
  differences!: LineDifference[];
  @List(() => ImportWarning, 'The columns and sheets that were left out, if there are any.') warning?: ImportWarning[];
}
