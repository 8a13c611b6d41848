import { Flag, OneOf, Text } from '#input';
import { CHANGE_KINDS } from '#model';

export class PossibleAction {
  @OneOf(['cancel', ...CHANGE_KINDS], '`cancel` is a cancelProductOrder, the rest are kinds of changeProductOrder.', {
    required: true,
  })
  kind!: string;
  @Flag('Whether it would be accepted now.', { required: true }) allowed!: boolean;
  @Text('Why not.') reason?: string;
}
