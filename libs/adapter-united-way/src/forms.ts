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

/** Orange knows only the address, but the desk must know whom it is for. */
const CUSTOMER = partyFields('customer', 'Customer', {
  givenName: KEPT_ONLY,
  familyName: { ...KEPT_ONLY, required: true, sample: 'Moreau' },
  phone: KEPT_ONLY,
  email: KEPT_ONLY,
});

const ADDRESS = addressFields({
  id: { label: 'Building code', hint: 'From Orange’s eligibility check.', required: true, sample: 'IMB/33063/X/04AB' },
  building: { required: true, sample: 'A' },
  staircase: { hint: 'Write _NA_ if there is none.', required: true, sample: '_NA_' },
  floor: { required: true, sample: '0' },
  streetName: {},
  streetNr: {},
  postcode: {},
  city: {},
});

const APPOINTMENT: FormField[] = [
  {
    path: [...FIRST_ITEM, 'appointment', 'id'],
    label: 'Appointment reference',
    section: VISIT,
    hint: 'Book the visit in Orange’s appointment service first.',
  },
  {
    path: [...FIRST_ITEM, 'appointment', 'href'],
    label: 'Appointment link',
    section: VISIT,
    hint: 'Orange needs it with the reference.',
  },
];

const DAY = dateField({
  section: undefined,
  hint: 'The order waits here until that day. With no day, it leaves at once.',
});

const contact = (required: boolean): FormField[] =>
  partyFields('orderContact', 'Our contact for Orange', {
    id: { label: 'Contact’s id at Orange', required, sample: 'b41d6c0e-88f2-4a57-b0c3-2f9e7a1d5c66' },
  });

export const forms: Forms = {
  orders: {
    new: [...CUSTOMER, ...ADDRESS, ...APPOINTMENT, ...contact(false), noteField()],
    change: [DAY, ...contact(true), noteField()],
    terminate: [DAY, ...contact(true), noteField()],
  },
  tasks: { cancel: [cancellationReasonField()] },
};
