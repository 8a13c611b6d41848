import { Flag, List, Text, TextList } from '#input';

class OfferParameter {
  @Text('Give it as a productCharacteristic of this name.', { required: true }) name!: string;
  @Text('What it sets.', { required: true }) description!: string;
  @TextList('Its values. Any text if there are none.') choices?: string[];
  @Text('Its value unless given.') default?: string;
  @Flag('Whether a new line must have it.', { required: true }) required!: boolean;
}

class OfferOption {
  @Text('Give it as a productCharacteristic of this name, true or false.', { required: true }) name!: string;
  @Text('What it adds.', { required: true }) description!: string;
  @Flag('Whether it is included unless declined.', { required: true }) default!: boolean;
}

class OfferProvider {
  @Text('The provider’s id.', { required: true }) id!: string;
  @Text('Where it delivers.', { required: true }) country!: string;
  @TextList('The options that it has.', { required: true }) options!: string[];
  @TextList('The parameters that it uses.', { required: true }) parameters!: string[];
  @TextList('What the catalogue requires of the item for a new line.', { required: true }) requires!: string[];
}

export class OfferSummary {
  @Text('Give it as an item’s productOffering.id.', { required: true }) id!: string;
  @Text('Its name.', { required: true }) name!: string;
  @Text('What it is.') description?: string;
  @Flag('False if it takes no new line and no move. Its lines go on.', { required: true }) sellable!: boolean;
  @List(() => OfferParameter, 'What can be set.', { required: true }) parameters!: OfferParameter[];
  @List(() => OfferOption, 'What can be added.', { required: true }) options!: OfferOption[];
  @List(() => OfferProvider, 'Who delivers it.', { required: true }) providers!: OfferProvider[];
}
