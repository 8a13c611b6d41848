/** One order of the sandbox's desk. It is placed with each simulator that has its stories. */
export interface Situation {
  stories: string[];
  /** The order was placed this many days ago, without the gateway, which now adopts it. */
  age?: number;
  /** Its date, in days from now. */
  due?: number;
  /** What we do once it is under way, or its customer does once it is completed. */
  then?: 'cancel' | 'reschedule' | 'leave';
  /** Only where the dialect has this task. */
  needs?: 'reschedule' | 'amend';
  /** Only where the provider cannot be asked about an order. */
  isUnaskable?: boolean;
  /** Nobody adopts it, so its notifications are about no order of ours. */
  isForgotten?: boolean;
}

const SLOW = ['slow', 'stalled'];

export const SITUATIONS: Situation[] = [
  // Lines in service.
  { stories: [], age: 34, due: 0 },
  { stories: [], age: 23, due: 0 },
  { stories: ['extra-attributes'], age: 16, due: 0 },
  { stories: [], age: 9, due: 0 },
  // Customers who leave.
  { stories: ['slow-leaving'], age: 27, due: 0, then: 'leave' },
  { stories: [], age: 19, due: 0, then: 'leave', needs: 'amend' },
  { stories: [], age: 12, due: 0, then: 'leave', needs: 'amend' },
  // Under way, and late.
  { stories: SLOW, due: 12 },
  { stories: SLOW, age: 6, due: 5 },
  { stories: SLOW, age: 21, due: -3, needs: 'reschedule' },
  { stories: SLOW, age: 38, due: -11, needs: 'reschedule' },
  // Questions.
  { stories: ['cost-estimate'], due: 18 },
  { stories: ['cost-estimate'], age: 4, due: 15 },
  { stories: ['failed-visit'], age: 14, due: 1 },
  { stories: ['missing-information'], due: 16 },
  { stories: ['proposed-date'], due: 9 },
  { stories: ['ready-for-activation'], age: 20, due: 0 },
  // Refusals and rejections.
  { stories: ['cancel-refused', 'stalled'], age: 8, due: 4, then: 'cancel' },
  { stories: ['change-rejected', 'stalled'], due: 10, then: 'reschedule', needs: 'amend' },
  { stories: ['reject'], due: 14 },
  { stories: ['reject'], age: 3, due: 20 },
  { stories: ['appointment-taken'], due: 7 },
  { stories: ['reject-res-0002'] },
  // What only a person can settle.
  { stories: ['lost-reply'], due: 14, isUnaskable: true },
  { stories: ['lost-reply'], due: 17, isUnaskable: true },
  { stories: SLOW, due: 11, isForgotten: true, isUnaskable: true },
];
