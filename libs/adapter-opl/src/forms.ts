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
import { CANCEL } from './codes.js';

const CUSTOMER = partyFields('customer', 'Customer', {
  givenName: {},
  familyName: { required: true, sample: 'Kowalska' },
  phone: { required: true, sample: '22 123 45 67' },
  email: {},
});

const ADDRESS = addressFields({
  id: {
    label: 'TERYT key',
    hint: 'Town, street, house and flat, as OPL’s address file has them.',
    required: true,
    sample: '0918123#04434#7#12',
  },
  streetName: KEPT_ONLY,
  streetNr: KEPT_ONLY,
  postcode: KEPT_ONLY,
  city: KEPT_ONLY,
});

const APPOINTMENT = {
  label: 'Appointment number',
  hint: 'Book the visit in OPL’s appointment system first.',
  sample: '55501234',
};

const DOCUMENTS: FormField = {
  path: ['providerOptions', 'documents'],
  label: 'Document numbers',
  type: 'list',
  hint: 'Upload each to OPL’s document system first.',
};

const WORK: FormField[] = [
  dateField(),
  { path: [...FIRST_ITEM, 'appointment', 'id'], section: VISIT, ...APPOINTMENT },
  noteField(),
  DOCUMENTS,
];

const DONOR = partyFields('donor', 'Previous operator', {
  id: { label: 'Operator’s UKE number', required: true, sample: '77' },
});

export const forms: Forms = {
  orders: {
    new: [...CUSTOMER, ...ADDRESS, ...WORK],
    switch: [...CUSTOMER, ...ADDRESS, ...DONOR, ...WORK],
    change: [...CUSTOMER, ...WORK],
    terminate: [...CUSTOMER, dateField({ label: 'Last day' }), noteField()],
  },
  tasks: {
    cancel: [
      {
        path: ['providerOptions', 'cancelReasonCode'],
        label: 'Grounds',
        type: 'choice',
        choices: Array.from(CANCEL, ([value, label]) => ({ value, label })),
      },
      cancellationReasonField({ hint: 'OPL gets the first 50 characters.' }),
    ],
    reschedule: [{ path: ['appointment', 'id'], required: true, ...APPOINTMENT }, noteField()],
    addInformation: [noteField(), DOCUMENTS],
  },
};
