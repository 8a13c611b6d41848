import { Flag, FreeObject, Nested, OneOf, Text } from '#input';
import { CHANGE_KINDS, type Params } from '#model';

export class WhyNot {
  @Text('The code of the 409 that the task would get: wrongMoment.', { required: true }) code!: string;
  @FreeObject('`variant` names the reason. The others are the values that the message mentions.') params?: Params;
  @Text('The reason, for people.', { required: true }) message!: string;
}

export class PossibleAction {
  @OneOf(['cancel', ...CHANGE_KINDS], '`cancel` is a cancelProductOrder, the rest are kinds of changeProductOrder.', {
    required: true,
  })
  kind!: string;
  @Flag('Whether it would be accepted now.', { required: true }) allowed!: boolean;
  @Text('Why not, for people.') reason?: string;
  @Nested(() => WhyNot, 'The same reason, with its code and params.') whyNot?: WhyNot;
}
