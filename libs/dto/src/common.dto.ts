import { IsEmail, Matches } from 'class-validator';
import { FreeObject, Instant, Phone, Text, tidyAddress, tidyCapitals, Word } from '#input';
import { PARTY_ROLES, PLACE_ROLES, WARNING_CODES, type Params } from '#model';

export const LONG_TEXT = 10_000;

export class Extensible {
  @Text('The name of this object’s class.') '@type'?: string;
  @Text('The name of the class that it extends.') '@baseType'?: string;

  @Text('A JSON Schema for its additional attributes.')
  @Matches(/^[a-z][a-z\d+.-]*:\S*$/i, { message: 'This must be a URI, such as https://example.org/a.json or urn:a:b.' })
  '@schemaLocation'?: string;
}

export class Reference extends Extensible {
  @Text('The id of what is referred to.', { required: true }) id!: string;
  @Text('Its address.', { max: 2000 }) href?: string;
  @Text('Its name.') name?: string;
  @Text('Its class.') '@referredType'?: string;
}

export class Reason {
  @Text('The code, as text: some have leading zeros.') code?: string;
  @Text('The reason in words; in English where the provider’s dictionary is known.', { max: LONG_TEXT }) text?: string;
  @FreeObject('On some reasons that the gateway words: the values that the text mentions, by name.', { isOurs: true })
  params?: Params;
}

export class Warning {
  @Text('A JSON Pointer into the body that was sent.', { required: true }) path!: string;
  // `isOurs` leaves `code` and `params` out when a PATCH is compared with its order. A client generated before they
  // existed drops them from the order that it sends back, and that must not count as an edit of the read-only
  // `warning`.
  @Text(
    `One of ${WARNING_CODES.join(', ')}; more may be added. Absent from a warning that release 0.3.0 or an earlier one stored.`,
    { isOurs: true },
  )
  code?: string;
  @FreeObject('The values that the message mentions, by name.', { isOurs: true }) params?: Params;
  @Text('What will not happen as the caller might expect.', { required: true }) message!: string;
}

export class Note extends Extensible {
  @Text('The note’s id.') id?: string;
  @Text('What it says.', { required: true, max: LONG_TEXT }) text!: string;
  @Text('Who wrote it.') author?: string;
  @Instant('When it was written.') date?: string;
}

export class TimeSlot extends Extensible {
  @Instant('When the visit may begin.', { required: true }) startDateTime!: string;
  @Instant('When it must be over.', { required: true }) endDateTime!: string;
}

export class RelatedParty extends Extensible {
  @Word(PARTY_ROLES, `${PARTY_ROLES.join(', ')}, or a role of the provider’s own.`) role?: string;
  @Text(
    'For the customer, your own id, by which they can be exported and erased. For a party that a provider takes by reference, the provider’s id. If there is none, the gateway fills one in.',
  )
  id?: string;
  @Text('The party’s address.', { max: 2000 }) href?: string;
  @Word(['Individual', 'Organization'], 'Individual or Organization. Filled in when missing.') '@referredType'?: string;
  @Text('The whole name, instead of givenName and familyName.') name?: string;
  @Text('The given name.') givenName?: string;
  @Text('The family name.') familyName?: string;
  @Text('Such as Frau or Herr.') salutation?: string;
  @Text('Such as Dr.') title?: string;
  @Phone('A phone number, international or in the form of the provider’s country. Returned as E.164.') phone?: string;
  @Phone('A mobile number, in the same forms.') mobile?: string;

  @Text('An e-mail address.')
  @IsEmail({}, { message: 'This must be an e-mail address.' })
  email?: string;
}

export class Place extends Extensible {
  @Word(PLACE_ROLES, `${PLACE_ROLES.join(' or ')}.`, { required: true }) role!: string;
  @Text('The provider’s address key: a TERYT id, a building code.', { tidy: tidyAddress('key') }) id?: string;
  @Text('The place’s address on the web.', { max: 2000 }) href?: string;
  @Text('A name for the place.') name?: string;
  @Text('Its class.') '@referredType'?: string;

  @Text('ISO 3166 two-letter code. It picks the provider when none is named.', { tidy: tidyCapitals })
  @Matches(/^[a-z]{2}$/i, { message: 'This must be a two-letter country code, such as FR.' })
  country?: string;

  @Text('The town or city.') city?: string;
  @Text('The district.') locality?: string;
  @Text('The postcode. It is returned in its country’s own form.', { tidy: tidyAddress('postcode') }) postcode?: string;
  @Text('Such as RUE.') streetType?: string;
  @Text('The street.') streetName?: string;
  @Text('The house number.') streetNr?: string;
  @Text('What follows the house number.') streetNrSuffix?: string;
  @Text('The building within the site.') building?: string;
  @Text('The staircase.') staircase?: string;
  @Text('The floor.') floor?: string;
  @Text('The flat, as a provider reports it.') apartmentNumber?: string;
  @Text('The name on a business’s door.') tradingName?: string;
}
