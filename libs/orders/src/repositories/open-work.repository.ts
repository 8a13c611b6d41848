import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { KEY_PATHS } from './order-columns.js';
import { AWAITS_ANSWER, DUE_DATE, IS_OPEN } from './order-filters.sql.js';

/** Times are in milliseconds since the epoch. */
interface WorkRow {
  orderId: string;
  provider: string;
  since: number;
}

const ms = (time: string): string => `(extract(epoch FROM ${time}) * 1000)::float8`;

const QUESTIONS = `
  SELECT id AS "orderId", provider, '${KEY_PATHS['requiredAction.kind']}providerChange' = ANY(keys) AS "isLeaving", ${IS_OPEN} AS "isOpen",
    coalesce((SELECT min((asked->>'since')::float8) FROM json_array_elements(progress->'askedSince') asked),
      ${ms('coalesce(completion_date, order_date)')}) AS since,
    (SELECT ${ms("min((action->>'dueBy')::timestamptz)")} FROM jsonb_array_elements(document->'requiredAction') action) AS deadline
  FROM product_order WHERE ${AWAITS_ANSWER}`;

/**
 * Open orders that a provider opened, which mean that a customer is leaving. An order with a task is left out: we have
 * answered it or asked to cancel it, so somebody has already seen that the customer is leaving.
 */
const LEAVING = `
  SELECT id AS "orderId", provider, ${ms('order_date')} AS since FROM product_order o
  WHERE origin = 'provider' AND ${IS_OPEN} AND NOT EXISTS (SELECT FROM order_task WHERE order_id = o.id)`;

/**
 * Refused tasks that still need a person. A refusal drops out when a later task of the same kind is made, when the
 * order ends, or 60 days after the request.
 *
 * A refused `cancel`, `amend`, `close` or `decline` stays if the order ends as completed or partial: after a refused
 * cancellation, for example, the customer has a line that they did not want. A refused `accept` or `decline` is left
 * out while the order has an open question, because the inbox already shows that question.
 */
const REFUSED_TASKS = `
  SELECT t.order_id AS "orderId", t.id AS "taskId", t.provider, coalesce(
    (SELECT (task->>'endedAt')::float8 FROM json_array_elements(o.progress->'tasks') task WHERE task->>'id' = t.id),
    ${ms('t.request_date')}) AS since
  FROM order_task t, LATERAL (SELECT state, progress, ${AWAITS_ANSWER} AS asks FROM product_order WHERE id = t.order_id OFFSET 0) o
  WHERE t.state = 'terminatedWithError' AND t.request_date > now() - interval '60 days'
    AND (o.${IS_OPEN} OR (o.state IN ('completed', 'partial') AND coalesce(t.document->>'kind', 'cancel') IN ('cancel', 'amend', 'close', 'decline')))
    AND NOT t.document @> '{"stateReason": [{"code": "abandoned"}]}' AND NOT t.document @> '{"stateReason": [{"code": "recorded"}]}'
    AND NOT (o.asks AND coalesce(t.document->>'kind', '') IN ('accept', 'decline'))
    AND NOT EXISTS (SELECT FROM order_task later WHERE later.order_id = t.order_id AND later.id > t.id
      AND later.document->>'kind' IS NOT DISTINCT FROM t.document->>'kind')`;

const PAST_THEIR_DATE = `SELECT id AS "orderId", ${ms(DUE_DATE)} AS since FROM product_order WHERE ${DUE_DATE} < now()`;

/** Finds the orders and tasks that wait for a person. Each query uses an index, so finished orders do not slow it. */
@Injectable()
export class OpenWorkRepository {
  constructor(private readonly database: Database) {}

  questions(orderId?: string): Promise<(WorkRow & { isLeaving: boolean; isOpen: boolean; deadline: number | null })[]> {
    return this.select(QUESTIONS, orderId);
  }

  /** The open orders that providers have opened themselves. */
  leaving(orderId?: string): Promise<WorkRow[]> {
    return this.select(LEAVING, orderId);
  }

  refusedTasks(orderId?: string): Promise<(WorkRow & { taskId: string })[]> {
    return this.select(REFUSED_TASKS, orderId);
  }

  pastTheirDate(orderId?: string): Promise<Omit<WorkRow, 'provider'>[]> {
    return this.select(PAST_THEIR_DATE, orderId);
  }

  private select<Row>(statement: string, orderId: string | undefined): Promise<Row[]> {
    return orderId === undefined
      ? this.database.query(statement)
      : this.database.query(`SELECT * FROM (${statement}) work WHERE "orderId" = $1`, [orderId]);
  }
}
