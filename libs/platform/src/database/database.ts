import type { PoolClient } from 'pg';
import { DataSource, type DataSourceOptions, type EntityManager } from 'typeorm';
import { codeOf, messageOf } from '../logger.js';
import { Share } from '../share.js';
import { StartError } from '../start-error.js';
import { prepareSession, refuseIfReadOnly } from './session.js';

/** The pool or a transaction. Only repositories use its members; a service just hands it on. */
export interface Queryable {
  /** For TypeORM's repositories. Inside a transaction, use no other: a second connection can deadlock the pool. */
  manager: EntityManager;
  query<Row = never>(text: string, parameters?: readonly unknown[]): Promise<Row[]>;
  /** A short statement of fixed text, planned once for each connection. */
  prepared<Row = never>(text: string, parameters: readonly unknown[]): Promise<Row[]>;
}

export interface Transaction extends Queryable {
  afterCommit(action: () => void): void;
}

export const POOL_SIZE = 20;
export const CONNECT_TIMEOUT_MS = 3000;
const STATEMENT_TIMEOUT_MS = 20_000;
const SESSION_SETTINGS = [
  `SET statement_timeout = ${STATEMENT_TIMEOUT_MS}`,
  // Keeps a frozen process from holding an order's lock.
  'SET idle_in_transaction_session_timeout = 30000',
];
/** The system's own delay is two hours. */
export const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 10_000 };

const statementNames = new Map<string, string>();

export class Database implements Queryable {
  /** The quarter of the connections that callers' lists and reports may use. */
  readonly forReports: Share;

  private constructor(
    private readonly source: DataSource,
    poolSize: number,
  ) {
    this.forReports = new Share(Math.max(2, Math.floor(poolSize / 4)));
  }

  /** `onConnect` runs on each new connection, before anything else may use it. */
  static async open(
    url: string,
    entities: DataSourceOptions['entities'],
    poolSize = POOL_SIZE,
    onConnect?: (connection: Pick<Queryable, 'query'>) => Promise<void>,
  ): Promise<Database> {
    const extra = {
      ...KEEP_ALIVE,
      onConnect: async (client: PoolClient) => {
        await prepareSession(client, SESSION_SETTINGS);
        await onConnect?.({ query: (text, values) => run(client, text, values) });
      },
      // Postgres must give up first, or a write could commit after we had reported that it failed.
      query_timeout: STATEMENT_TIMEOUT_MS + 1000,
    };
    return new Database(await connect(url, { entities, poolSize, extra }), poolSize);
  }

  get manager(): EntityManager {
    return this.source.manager;
  }

  query<Row = never>(text: string, parameters?: readonly unknown[]): Promise<Row[]> {
    return this.borrow((db) => db.query<Row>(text, parameters));
  }

  prepared<Row = never>(text: string, parameters: readonly unknown[]): Promise<Row[]> {
    return this.borrow((db) => db.prepared<Row>(text, parameters));
  }

  /** With `lockWaitMs`, it fails rather than wait longer than that for any lock. */
  async transaction<T>(work: (transaction: Transaction) => Promise<T>, lockWaitMs?: number): Promise<T> {
    const actions: (() => void)[] = [];
    const result = await this.borrow(async (db) => {
      await db.query(lockWaitMs ? `BEGIN; SET LOCAL lock_timeout = ${lockWaitMs}` : 'BEGIN');
      try {
        const value = await work({ afterCommit: (action) => actions.push(action), ...db });
        await db.query('COMMIT');
        return value;
      } catch (error) {
        if (!isConnectionLost(error)) await db.query('ROLLBACK');
        throw error;
      }
    });
    for (const action of actions) action();
    return result;
  }

  /** Throws unless Postgres answers and takes writes. */
  ping(): Promise<void> {
    return this.borrow((db) => refuseIfReadOnly((text) => db.query(text)));
  }

  close(): Promise<void> {
    return this.source.destroy();
  }

  private async borrow<T>(work: (db: Queryable) => Promise<T>): Promise<T> {
    const runner = this.source.createQueryRunner();
    const client = (await runner.connect()) as PoolClient;
    try {
      return await work({
        manager: runner.manager,
        query: (text, values) => run(client, text, values),
        prepared: (text, values) => run(client, text, values, nameOf(text)),
      });
    } catch (error) {
      // After a timeout the connection may still be inside the transaction, so it must not be lent again.
      if (isConnectionLost(error)) void client.end().catch(() => undefined);
      throw error;
    } finally {
      await runner.release();
    }
  }
}

async function run<Row>(
  client: PoolClient,
  text: string,
  values: readonly unknown[] = [],
  name?: string,
): Promise<Row[]> {
  return (await client.query({ text, name, values: [...values] })).rows as Row[];
}

function nameOf(text: string): string {
  let name = statementNames.get(text);
  if (!name) statementNames.set(text, (name = `s${statementNames.size}`));
  return name;
}

export async function connect(
  url: string,
  options: Pick<DataSourceOptions, 'entities' | 'migrations' | 'poolSize' | 'extra'>,
): Promise<DataSource> {
  const source = new DataSource({
    ...options,
    type: 'postgres',
    url,
    applicationName: 'order-gateway',
    connectTimeoutMS: CONNECT_TIMEOUT_MS,
    installExtensions: false,
    // An idle connection that breaks is replaced; the next query tells whether Postgres is still there.
    poolErrorHandler: () => undefined,
  });
  try {
    return await source.initialize();
  } catch (error) {
    throw unusable(url, error);
  }
}

export function unusable(url: string, error: unknown): StartError {
  const problem = messageOf(error);
  const also = /certificate/i.test(problem) ? ' and DATABASE_TLS_CA_FILE' : '';
  const pooler = /read timeout/i.test(problem) ? ', and whether a pooler there has connections to spare' : '';
  return new StartError(
    `Postgres at ${new URL(url).host} cannot be used: ${problem}. Check DATABASE_URL${also}${pooler}.`,
  );
}

/** The last is a read-only server, whose connection we give up ourselves. */
const LOST_CODES = /^(E[A-Z_]+|08...|57P0.|25P03|25006)$/;
const LOST_MESSAGES =
  /Connection terminated|timeout exceeded when trying to connect|Query read timeout|not queryable|Client was closed|already released/i;
/** Out of resources, a deadlock, or a timeout of a statement or a lock. */
const PASSING_CODES = /^(53...|40...|57014|55P03)$/;

export function isConnectionLost(error: unknown): boolean {
  const code = codeOf(error) ?? '';
  return (LOST_CODES.test(code) && !code.startsWith('ERR_')) || LOST_MESSAGES.test(messageOf(error));
}

/** Whether the database failed for a reason that has nothing to do with the request, so that it is worth repeating. */
export function isOutage(error: unknown): boolean {
  return isConnectionLost(error) || PASSING_CODES.test(codeOf(error) ?? '');
}
