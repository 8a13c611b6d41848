import { AgreementItem, Place, Reference, RelatedParty } from '#dto';
import { Instant, List, Nested, OneOf, Text } from '#input';
import type { ProductStatus } from '#model';
import { LineOffer } from '../reading/product.dto.js';

export class ProductPatch {
  @List(() => RelatedParty, 'The customer and contacts. The list replaces the one that the line has.')
  relatedParty?: RelatedParty[];
  @List(() => Place, 'The address. The list replaces the one that the line has. Needs an operator.') place?: Place[];
  @Nested(() => LineOffer, 'The offer that the line is really on. Needs an operator.') offer?: LineOffer;
  @OneOf(['pendingActive', 'active', 'terminated'], 'Its real status. Needs an operator.') status?: ProductStatus;
  @Instant('When it ended. It is now, unless given. Needs an operator.') terminationDate?: string;
  @List(() => AgreementItem, 'The agreements that it is under. Needs an operator.') agreement?: AgreementItem[];
  @Nested(() => Reference, 'Who pays for it. Needs an operator.') billingAccount?: Reference;
  @Text('Why it is corrected. This goes into the line’s history.', { max: 2000 }) note?: string;
}
