export { AgreementItem } from './commercial.dto.js';
export { Extensible, Place, Reason, Reference, RelatedParty, TimeSlot, Warning } from './common.dto.js';
export { MAX_ITEMS, Product } from './item.dto.js';
export { ProductOrder, ProductOrderCreate, RequiredAction } from './order.dto.js';
export {
  CancelProductOrder,
  CancelProductOrderCreate,
  ChangeProductOrder,
  ChangeProductOrderCreate,
} from './task.dto.js';
