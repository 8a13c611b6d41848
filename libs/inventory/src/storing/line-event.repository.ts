import { Injectable } from '@nestjs/common';
import { storableJson } from '#input';
import { columnsOf, Database, type Columns, type RowOf, type Transaction } from '#platform';
import { LineEventEntity } from './line-event.entity.js';

type Key = Pick<LineEventEntity, 'subject' | 'seq'>;

/** A subquery with which the hub's repository selects events inside its own statements, as it does for orders. */
export const LINE_EVENT_INDEX = '(SELECT subject, seq, at, type, provider, state FROM line_event)';

const WITH_KEYS = 'FROM line_event WHERE (subject, seq) IN (SELECT * FROM unnest($1::text[], $2::bigint[]))';

const REWRITE = `
  UPDATE line_event e SET resource = g.resource FROM json_to_recordset($1::json) AS g (subject text, seq bigint, resource json)
  WHERE e.subject = g.subject AND e.seq = g.seq AND e.subject = ANY($2)`;

/** The attributes that an event's product keeps when its customer is erased. None of them names a person. */
const IMPERSONAL = [
  ...['id', '@type', 'provider', 'status', 'startDate', 'terminationDate', 'productOffering', 'productSpecification'],
  ...['alias', 'offer', 'parentId', 'productRelationship', 'productOrderItem', 'productPrice', 'productTerm'],
];

const HEAD = columnsOf(LineEventEntity, 'seq', 'id', 'type', 'at');
const WHOLE = columnsOf(LineEventEntity, 'seq', 'id', 'type', 'at', 'subject', 'summary', 'fieldPath', 'resource');
type StoredLineEvent = RowOf<typeof WHOLE>;

export function eventSubject(provider: string, rootId: string): string {
  return `${provider}/${rootId}`;
}

/** Reads, erases and expires the lines' events. `LineRepository` writes them, with the change that they describe. */
@Injectable()
export class LineEventRepository {
  constructor(private readonly database: Database) {}

  /** Returns the events by their `seq`. */
  findMany(keys: readonly Key[]): Promise<Map<string, StoredLineEvent>> {
    return this.select(WHOLE, keys);
  }

  /** As `findMany`, without the products that the events carry. */
  findHeads(keys: readonly Key[]): Promise<Map<string, RowOf<typeof HEAD>>> {
    return this.select(HEAD, keys);
  }

  /** Removes all personal data from those events of these lines whose JSON `isPersonal` picks. */
  async erase(
    transaction: Transaction,
    provider: string,
    rootIds: readonly string[],
    isPersonal: (json: string) => boolean,
  ): Promise<void> {
    const subjects = [...new Set(rootIds)].map((id) => eventSubject(provider, id));
    const events = await transaction.query<StoredLineEvent>(`SELECT ${WHOLE} FROM line_event WHERE subject = ANY($1)`, [
      subjects,
    ]);
    const erased = events
      .filter(({ resource }) => isPersonal(JSON.stringify(resource)))
      .map(({ subject, seq, resource }) => {
        const kept = Object.entries(resource).filter(([attribute]) => IMPERSONAL.includes(attribute));
        return { subject, seq, resource: Object.fromEntries(kept) };
      });
    if (erased.length > 0) await transaction.query(REWRITE, [storableJson(erased), subjects]);
  }

  async delete(transaction: Transaction, keys: readonly Key[]): Promise<void> {
    await transaction.query(`DELETE ${WITH_KEYS}`, asArrays(keys));
  }

  private async select<Row extends { seq: string }>(
    columns: Columns<Row>,
    keys: readonly Key[],
  ): Promise<Map<string, Row>> {
    const rows = await this.database.query<Row>(`SELECT ${columns} ${WITH_KEYS}`, asArrays(keys));
    return new Map(rows.map((row) => [row.seq, row]));
  }
}

function asArrays(keys: readonly Key[]): string[][] {
  return [keys.map(({ subject }) => subject), keys.map(({ seq }) => seq)];
}
