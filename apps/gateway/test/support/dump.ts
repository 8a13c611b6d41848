import type { Harness } from './harness.js';

/** The tables, the queue's among them, that hold any of these texts: plainly, or as bytes in UTF-8 or UTF-16. */
export async function tablesHolding(gateway: Harness, texts: string[]): Promise<string[]> {
  const spellings = texts.flatMap((text) => [
    text,
    ...(['utf8', 'utf16le'] as const).map((as) => Buffer.from(text, as).toString('hex')),
  ]);
  const tables = await gateway.sql(
    `SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname IN ('public', 'bullmq')`,
  );
  const found = [];
  for (const { name } of tables) {
    const rows = await gateway.sql(`SELECT FROM ${name} t WHERE t::text ILIKE ANY($1)`, [
      spellings.map((text) => `%${text}%`),
    ]);
    if (rows.length > 0) found.push(name.replace('public.', ''));
  }
  return found;
}
