import { ApiProperty } from '@nestjs/swagger';
import { FIELD_TYPES, type FieldPath, type FormField } from '#adapter';
import { Flag, FreeObject, List, Nested, OneOf, Text, Whole } from '#input';
import { CHANGE_KINDS, ORDER_TYPES, type JsonObject, type OrderType } from '#model';
import { WhyNot } from '#orders';

class Choice {
  @Text('What is sent.', { required: true }) value!: string;
  @Text('What is shown.', { required: true }) label!: string;
}

export class Field implements FormField {
  @ApiProperty({
    description:
      'Where its value goes in the body. Text names an attribute. An object names the entry of a list that has these values, and is made if there is none.',
    type: 'array',
    items: { oneOf: [{ type: 'string' }, { type: 'object', additionalProperties: true }] },
  })
  path!: FieldPath;
  @Text('Its name for people.', { required: true }) label!: string;
  @OneOf(FIELD_TYPES, '`text` unless given. A `slot` lies on the day of its form’s `date`. A `list` holds texts.')
  type?: FormField['type'];
  @Text('The heading that it stands under.') section?: string;
  @Flag('Whether it must be filled in.') required?: boolean;
  @Text('What to know when filling it in.') hint?: string;
  @Text('A value of the right form.') sample?: string;
  @List(() => Choice, 'For a `choice`, its values. For a `text`, suggestions.') choices?: readonly Choice[];
  @Flag('Whether it is only kept, and not sent to the provider.') isKeptOnly?: boolean;
  @Flag('For a `flag`: it counts as set unless the body says otherwise.') isOnByDefault?: boolean;
}

export class Form {
  @FreeObject('The body to start from. A field shows the value that this has at its path.', { required: true })
  body!: JsonObject;
  @List(() => Field, 'What to ask for.', { required: true }) fields!: readonly Field[];
}

export class OrderForm extends Form {
  @Text('The provider that would get the order.', { required: true }) provider!: string;
  @OneOf(ORDER_TYPES, 'The kind of order.', { required: true }) orderType!: OrderType;
  @Text('Our offer, or the provider’s offering if the order is in its terms.') offer?: string;
  @Whole('For `edit`: the version of the order that `body` is, for a patch’s If-Match.') revision?: number;
}

export class TaskForm extends Form {
  @OneOf(['cancel', ...CHANGE_KINDS], '`cancel` is a cancelProductOrder, the rest are kinds of changeProductOrder.', {
    required: true,
  })
  kind!: string;
  @Flag('Whether it would be accepted now.', { required: true }) allowed!: boolean;
  @Text('Why not, for people.') reason?: string;
  @Nested(() => WhyNot, 'The same reason, with its code and params.') whyNot?: WhyNot;
}

export class OrderFormQuery {
  @Text('The provider.', { required: true }) provider!: string;
  @OneOf(ORDER_TYPES, 'The kind of order.', { required: true }) orderType!: OrderType;
  @Text('Our offer. A termination needs none, and a change stays on the line’s own unless given.') offer?: string;
  @Text('The line, for a change or a termination.') productId?: string;
}

export class DerivedFormQuery {
  @OneOf(
    ['again', 'followUp', 'edit'],
    '`again`: a new order like this one, with what the provider suggested. `followUp`: the one that it asks for. ' +
      '`edit`: what a patch of this order can still change.',
    { required: true },
  )
  purpose!: 'again' | 'followUp' | 'edit';
  @Text('Another offer than the order’s own, or than the provider’s alternative.') offer?: string;
}
