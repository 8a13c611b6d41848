import { CancelProductOrder, ChangeProductOrder, ProductOrder } from '#dto';
import { Flag, List, Text, TextList } from '#input';
import { InventoryProduct } from '#inventory';

const required = { required: true };

export class LineName {
  @Text('The provider that delivers it.', required) provider!: string;
  @Text('The id of its root product.', required) id!: string;
}

export class CustomerExport {
  @Text('The customer’s id.', required) id!: string;
  @List(() => ProductOrder, 'Their orders, oldest first.', required) orders!: ProductOrder[];
  @List(() => CancelProductOrder, 'The cancellations of those orders.', required) cancellations!: CancelProductOrder[];
  @List(() => ChangeProductOrder, 'The changes to those orders.', required) changes!: ChangeProductOrder[];
  @List(() => InventoryProduct, 'Their lines, live or ended, each with its parts in `product`.', required)
  lines!: InventoryProduct[];
  @List(() => LineName, 'Lines that they had, and that have passed to another customer.', required)
  formerLines!: LineName[];
}

export class CustomerErasureOptions {
  @Flag('Says what would be erased, and erases nothing.') dryRun?: boolean;
}

export class CustomerErasure {
  @Text('The customer’s id.', required) id!: string;
  @Flag('True if nothing was erased.', required) dryRun!: boolean;
  @TextList('The ids of the orders that are deleted.', required) orders!: string[];
  @TextList('Other customers’ orders that named this one too. They stay, without that.', required)
  otherOrders!: string[];
  @List(() => LineName, 'The lines from which the customer is removed.', required) lines!: LineName[];
}
