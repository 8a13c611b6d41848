import { Product, RelatedParty } from '#dto';
import { Flag, FreeObject, List, OneOf, Text, Whole } from '#input';
import type { Params } from '#model';

export class ProductImport {
  @Text('Any product of the line, to be fetched from the provider’s inventory with all that belongs to it.', {
    example: '300100000010',
  })
  productId?: string;
  @List(
    () => Product,
    'Or the line’s products by value, each with its id and offering, tied together by productRelationship. The first may have one of our offers, and its parameters and options.',
    { max: 500 },
  )
  product?: Product[];
  @List(() => RelatedParty, 'The customer and contacts that later orders on the line should have.')
  relatedParty?: RelatedParty[];
}

export class ImportOptions {
  @Flag('Checks everything and says what would happen, but stores nothing.') dryRun?: boolean;
}

export class ImportWarning {
  @Text('The row and column as a pointer, such as /rows/2/offer.', { required: true }) path!: string;
  @Text('What kind of warning it is, such as unknownColumn.', { required: true }) code!: string;
  @FreeObject('The values that the message mentions, by name.') params?: Params;
  @Whole('The first row that it is about.', { required: true }) row!: number;
  @Text('The column, if it is about one.') column?: string;
  @Text('What will not happen as you might expect.', { required: true }) message!: string;
  @Text('The message without its row and column.', { required: true }) problem!: string;
}

export class ImportSummary {
  @Flag('True if nothing was stored.', { required: true }) dryRun!: boolean;
  @Whole('How many lines the file has.', { required: true }) lines!: number;
  @Whole('Those that are new to the inventory.', { required: true }) created!: number;
  @Whole('Those that it had, and that the file adds to or corrects.', { required: true }) updated!: number;
  @Whole('Those that stay as they are.', { required: true }) unchanged!: number;
  @List(() => ImportWarning, 'Up to 100 things to look at.', { required: true }) warning!: ImportWarning[];
}

export class ImportProgress {
  @OneOf(['checking', 'storing'], 'Every line is checked before any is stored.', { required: true }) step!: string;
  @Whole('How many lines this step has done.', { required: true }) done!: number;
  @Whole('How many there are.', { required: true }) lines!: number;
}
