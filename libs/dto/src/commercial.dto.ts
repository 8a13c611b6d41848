import { Decimal, Instant, List, Nested, Text, Whole } from '#input';
import { Extensible, LONG_TEXT, Reference } from './common.dto.js';

// TMF622's commercial attributes. They are checked and returned; few providers take any of them.

class Money {
  @Text('ISO 4217 currency code.') unit?: string;
  @Decimal('The amount.') value?: number;
}

class Price extends Extensible {
  @Decimal('A percentage, for an alteration.') percentage?: number;
  @Decimal('The tax rate.') taxRate?: number;
  @Nested(() => Money, 'Before tax.') dutyFreeAmount?: Money;
  @Nested(() => Money, 'With tax.') taxIncludedAmount?: Money;
}

class Charge extends Extensible {
  @Text('The charge’s name.') name?: string;
  @Text('What it is for.', { max: LONG_TEXT }) description?: string;
  @Text('Such as month.') recurringChargePeriod?: string;
  @Text('Such as GB.') unitOfMeasure?: string;
  @Nested(() => Reference, 'The catalogue price.') productOfferingPrice?: Reference;
}

class PriceAlteration extends Charge {
  @Text('Such as recurring.', { required: true }) priceType!: string;
  @Nested(() => Price, 'The alteration.', { required: true }) price!: Price;
  @Whole('For how many periods it applies.') applicationDuration?: number;
  @Whole('Its place among the alterations.') priority?: number;
}

export class OrderPrice extends Charge {
  @Text('Such as recurring.') priceType?: string;
  @Nested(() => Price, 'The amount.') price?: Price;
  @Nested(() => Reference, 'Who pays.') billingAccount?: Reference;
  @List(() => PriceAlteration, 'Discounts and surcharges.') priceAlteration?: PriceAlteration[];
}

export class ProductPrice extends Charge {
  @Text('Such as recurring.', { required: true }) priceType!: string;
  @Nested(() => Price, 'The amount.', { required: true }) price!: Price;
  @Nested(() => Reference, 'Who pays.') billingAccount?: Reference;
  @List(() => PriceAlteration, 'Discounts and surcharges.') productPriceAlteration?: PriceAlteration[];
}

class Quantity {
  @Decimal('How many.') amount?: number;
  @Text('Of what, such as month.') units?: string;
}

class Period {
  @Instant('Its start.') startDateTime?: string;
  @Instant('Its end.') endDateTime?: string;
}

export class Term extends Extensible {
  @Text('The term’s name.') name?: string;
  @Text('What it commits to.', { max: LONG_TEXT }) description?: string;
  @Nested(() => Quantity, 'How long it binds.') duration?: Quantity;
  @Nested(() => Period, 'When it applies.') validFor?: Period;
}

export class Channel extends Reference {
  @Text('The channel’s part in the order.') role?: string;
}

export class AgreementItem extends Reference {
  @Text('The item within the agreement.') agreementItemId?: string;
}

export class QuoteItem extends Reference {
  @Text('The quote’s id.', { required: true }) quoteId!: string;
  @Text('The quote’s address.', { max: 2000 }) quoteHref?: string;
  @Text('The quote’s name.') quoteName?: string;
}

export class QualificationItem extends Reference {
  @Text('The qualification’s id.', { required: true }) productOfferingQualificationId!: string;
  @Text('The qualification’s address.', { max: 2000 }) productOfferingQualificationHref?: string;
  @Text('The qualification’s name.') productOfferingQualificationName?: string;
}
