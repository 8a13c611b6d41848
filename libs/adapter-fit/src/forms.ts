import {
  addressFields,
  cancellationReasonField,
  dateField,
  FIRST_ITEM,
  KEPT_ONLY,
  noteField,
  partyFields,
  VISIT,
  type FormField,
  type Forms,
} from '#adapter';

const PERSON = { givenName: {}, familyName: {}, phone: {}, email: {} };
const NAMED = { ...PERSON, familyName: { required: true, sample: 'Schneider' } };

const CUSTOMER = partyFields('customer', 'Customer', { ...NAMED, phone: { required: true, sample: '0341 1234567' } });
const ORDER_CONTACT = partyFields('orderContact', 'Our contact for the seller', NAMED);

const ADDRESS = addressFields({
  streetName: { required: true, sample: 'Gartenstraße' },
  streetNr: { required: true, sample: '8' },
  postcode: { required: true, sample: '04109' },
  city: { required: true, sample: 'Leipzig' },
  streetNrSuffix: {},
  building: {},
});

const DAY = dateField({ required: true });
const SLOT = { label: 'Technician’s visit', type: 'slot', hint: 'Leave it empty to let the seller choose.' } as const;

const ONT: FormField = {
  path: ['providerOptions', 'additionalOrderInformation', 'hardwareIdValue'],
  label: 'ONT serial number',
};

const NEW_LINE: FormField[] = [
  ...CUSTOMER,
  ...ADDRESS,
  DAY,
  { path: [...FIRST_ITEM, 'requestedTimeSlot'], section: VISIT, ...SLOT },
  ...ORDER_CONTACT,
  noteField(),
];

const AGREEMENT: FormField = {
  path: ['providerOptions', 'agreement', { agreementType: 'providerChangeAgreement' }, 'businessId'],
  label: 'Provider change agreement',
  section: 'Previous operator',
  hint: 'The number agreed with the losing provider (Vorabstimmung).',
  required: true,
  sample: 'DEU.EXISP.V000000042',
};

const reason = (code: string, meaning: string): FormField[] => [
  {
    path: ['reason', 'code'],
    label: 'Reason code',
    hint: 'Pick it, or type another of the seller’s codes.',
    choices: [{ value: code, label: meaning }],
    sample: code,
  },
  { path: ['reason', 'text'], label: 'Reason in words' },
];

const characteristic = (name: string, label: string): FormField => ({
  path: ['product', 'productCharacteristic', { name }, 'value'],
  label,
});

export const forms: Forms = {
  orders: {
    new: NEW_LINE,
    switch: [...NEW_LINE, AGREEMENT],
    change: [DAY, ...ORDER_CONTACT, noteField()],
    terminate: [dateField({ label: 'Last day', required: true }), noteField()],
  },
  tasks: {
    cancel: [cancellationReasonField(KEPT_ONLY)],
    decline: reason('KVE', 'The agreement’s number is wrong'),
    close: reason('0015', 'The customer confirms that the line works'),
    reschedule: [
      dateField({ label: 'New date', required: true, section: undefined }),
      { path: ['requestedTimeSlot'], ...SLOT },
      noteField(),
    ],
    amend: [
      characteristic('homeId', 'Home id on the outlet'),
      characteristic('networkTerminationUnitLocation', 'Where the outlet is'),
      ...addressFields({ streetName: {}, streetNr: {}, postcode: {}, city: {} }, []),
    ],
    addInformation: [noteField(), ONT, ...partyFields('installationContact', 'Contact on site', PERSON)],
  },
  followUp: (id) => ({ productOrderRelationship: [{ id, relationshipType: 'dependsOn' }] }),
};
