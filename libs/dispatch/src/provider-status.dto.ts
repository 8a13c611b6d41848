import { Decimal, Flag, Instant, Nested, OneOf, Text, TextList, Whole } from '#input';
import { CHANGE_KINDS, ORDER_TYPES } from '#model';
import { ENVIRONMENTS } from '#providers';

class Capabilities {
  @TextList('The order types that it takes.', { required: true, enum: ORDER_TYPES }) orderTypes!: readonly string[];
  @Flag('Whether it takes a cancelProductOrder.', { required: true }) cancel!: boolean;
  @TextList('The kinds of changeProductOrder that it takes.', { required: true, enum: CHANGE_KINDS })
  changeKinds!: readonly string[];
  @Flag('Whether its orders can be looked up and polled. If not, an unknown outcome may need a person.', {
    required: true,
  })
  lookup!: boolean;
  @Flag('Whether its inventory can be asked.', { required: true }) inventory!: boolean;
}

class Health {
  @OneOf(['ok', 'degraded', 'down', 'paused'], '`degraded`: the last request failed. `down`: the breaker is open.', {
    required: true,
  })
  status!: string;
  @OneOf(['closed', 'open', 'halfOpen'], 'The circuit breaker. When half open, one request may try.', {
    required: true,
  })
  breaker!: string;
  @Instant('When the breaker lets the next request try.') retryAt?: string;
  @Flag('Whether an operator has stopped its requests.', { required: true }) paused!: boolean;
  @Text('The name of the key that paused it.') pausedBy?: string;
  @Whole('Requests in a row that have failed, leaving out orders that fail alone.', { required: true })
  failures!: number;
  @Text('What went wrong with the last one.') problem?: string;
  @Whole('Orders and tasks waiting to be sent.', { required: true }) queued!: number;
  @Decimal('How long the oldest of them has been due.') oldestQueuedSeconds?: number;
}

export class ProviderStatus {
  @Text('The id to give as an order’s `provider`.', { required: true }) id!: string;
  @Text('The dialect that it speaks.', { required: true }) dialect!: string;
  @Text('The dialect’s name for people.', { required: true }) title!: string;
  @Text('The dialect’s everyday name, such as OPL.', { required: true }) shortName!: string;
  @Text('Where it delivers.', { required: true }) country!: string;
  @Text('The time zone of its dates, such as Europe/Warsaw.', { required: true }) timeZone!: string;
  @OneOf(ENVIRONMENTS, 'Which of its systems the settings say that this is. A trial needs `test`.', { required: true })
  environment!: string;
  @Nested(() => Capabilities, 'What it can do.', { required: true }) capabilities!: Capabilities;
  @Nested(() => Health, 'How it is doing.', { required: true }) health!: Health;
}
