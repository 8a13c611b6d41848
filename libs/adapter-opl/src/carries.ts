import { under, type Dialect } from '#adapter';

const NOTE = under('note', ['text', 'author', 'date']);

export const CARRIES: Dialect['carries'] = {
  order: [
    'description',
    'requestedCompletionDate',
    ...NOTE,
    ...under('relatedParty', ['role', 'id', 'name', 'givenName', 'familyName', 'phone', 'mobile', 'email']),
    ...under('productOrderItem', [
      'id',
      'action',
      'quantity',
      'appointment.id',
      ...under('productOffering', ['id', 'name']),
      ...under('productOrderItemRelationship', ['id', 'relationshipType']),
      ...under('product', [
        'id',
        'name',
        ...under('productSpecification', ['id', 'name', 'version']),
        ...under('productCharacteristic', ['name', 'value']),
        ...under('productRelationship', ['relationshipType', 'product.id', 'product.name']),
        ...under('place', ['role', 'id']),
      ]),
    ]),
  ],
  cancel: ['cancellationReason'],
  accept: [],
  decline: [],
  reschedule: ['appointment.id', ...NOTE],
  addInformation: NOTE,
};
