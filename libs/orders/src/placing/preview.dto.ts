import { Warning } from '#dto';
import { FreeObject, Instant, List, Nested, Text } from '#input';

class PreviewedRequest {
  @Text('The HTTP method.', { required: true }) method!: string;
  @Text('The path, after the provider’s base URL.', { required: true }) path!: string;
  @FreeObject('The body, in the provider’s dialect.', { required: true }) body!: unknown;
}

export class Preview {
  @Text('The provider that would get the order.', { required: true }) provider!: string;
  @Nested(() => PreviewedRequest, 'What it would be sent. The reference in it is a stand-in.', { required: true })
  request!: PreviewedRequest;
  @FreeObject('The order in the provider’s terms, if a catalogue offer or an installed product was expanded.')
  expansion?: object;
  @Instant('When it would leave, if it has to wait for a date.') sendAt?: string;
  @List(() => Warning, 'What the provider would not get.', { required: true }) warning!: Warning[];
}
