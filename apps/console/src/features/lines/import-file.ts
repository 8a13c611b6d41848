import { api, Refusal, type Api } from '../../api/client.js';

const MAX_BYTES = 20 * 1024 * 1024;

/** Posts a spreadsheet, and reads the gateway's lines of progress until its last word. */
export async function importFile(
  provider: string,
  file: File,
  dryRun: boolean,
  onProgress: (progress: Api['ImportProgress']) => void,
): Promise<Api['ImportSummary']> {
  if (file.size > MAX_BYTES) throw new Error('The file is larger than 20 MB. Split it in two.');
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error('The file has changed since you chose it. Choose it again.');
  });
  const { response } = await api.POST('/gateway/v1/providers/{id}/products/import/stream', {
    params: { path: { id: provider }, query: { dryRun } },
    body: '',
    bodySerializer: () => bytes,
    headers: { 'Content-Type': 'application/octet-stream' },
    parseAs: 'stream',
  });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ''; ;) {
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done)
      throw new Error('The connection broke before the end. Send the file again: no line is stored twice.');
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const { progress, summary, error } of lines.map((line) => JSON.parse(line) as Api['ImportEvent'])) {
      if (error) throw Refusal.of(error);
      if (summary) return summary;
      if (progress) onProgress(progress);
    }
  }
}
