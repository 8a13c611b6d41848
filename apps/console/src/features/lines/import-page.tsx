import { Anchor, Button, FileInput, Group, NativeSelect, Progress, Stack, Text } from '@mantine/core';
import { IconFileSpreadsheet } from '@tabler/icons-react';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRef, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { api, byId, Refusal, type Api } from '../../api/client.js';
import { countryName, useProviders, useRights } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { download } from '../../components/download.js';
import { Facts, PageHeader, type Fact } from '../../components/layout.js';
import { Empty, problemText } from '../../components/states.js';
import { warn } from '../../components/toast.js';
import { faultSentence } from '../../words/fault-words.js';
import { count, countOf } from '../../words/numbers.js';
import { importFile } from './import-file.js';

type Finding = Api['ErrorDetail'];

const FINDINGS: Column<Finding>[] = [
  { title: 'Row', isTight: true, needsTitle: true, cell: ({ row }) => row },
  { title: 'Column', isTight: true, needsTitle: true, cell: ({ column }) => column },
  {
    title: 'What is wrong',
    cell: (finding) => faultSentence({ ...finding, message: finding.problem ?? finding.message }).text,
  },
];

const COLUMNS: Fact[] = [
  ['productId', 'The provider’s id of the line. Required.'],
  ['offer', 'Our offer, by its name or its id. Required.'],
  ['name, phone, email', 'The customer. Instead of name, you can fill in givenName and familyName.'],
  ['streetName, streetNr, postcode, city, country', 'The address.'],
  ['placeId', 'The provider’s key for the address, such as a TERYT key or a building code.'],
  ['part.…', 'The provider’s id of another part of the line, where later orders need it.'],
  ['The others', 'The offer’s options, as yes or no, and its settings.'],
];

export function ImportPage(): ReactNode {
  const client = useQueryClient();
  const providers = useProviders().all;
  const [provider, setProvider] = useState(providers.length === 1 ? (providers[0]?.id ?? '') : '');
  const [file, setFile] = useState<File | null>(null);
  const [progress, setProgress] = useState<Api['ImportProgress']>();
  const forgetChoice = useRef<() => void>(null);
  const run = useMutation({
    mutationFn: (given: { provider: string; file: File; dryRun: boolean }) =>
      importFile(given.provider, given.file, given.dryRun, setProgress),
    onMutate: () => setProgress(undefined),
    onSettled: () => void client.invalidateQueries(),
  });
  if (!useRights().isOperator)
    return <Empty title="Your key cannot do this">Importing lines needs an operator’s key.</Empty>;

  const check = (to: string, chosen: File | null): void => {
    setProvider(to);
    setFile(chosen);
    // Reset the file input. Otherwise the browser reports no change when the same file is chosen again after being corrected.
    forgetChoice.current?.();
    if (to && chosen) run.mutate({ provider: to, file: chosen, dryRun: true });
    else run.reset();
  };
  const getTemplate = (): void => {
    api.GET('/gateway/v1/providers/{id}/products/import/template', { ...byId(provider), parseAs: 'blob' }).then(
      ({ data }) => data && download(data, `${provider}-lines.csv`),
      (error: unknown) => warn(problemText(error as Error)),
    );
  };

  return (
    <>
      <PageHeader title="Import lines" back={{ href: '/lines', label: 'Lines' }}>
        For lines that are older than the gateway. The file is checked first, and nothing is stored until you say so.
      </PageHeader>
      <Stack maw={520}>
        <NativeSelect
          label="Whose lines these are"
          data={[
            { value: '', label: 'Choose…' },
            ...providers.map(({ id, name, country }) => ({ value: id, label: `${countryName(country)}: ${name}` })),
          ]}
          value={provider}
          error={file && !provider && 'Choose the provider, and the file is checked.'}
          disabled={run.isPending}
          onChange={({ target }) => check(target.value, file)}
        />
        <FileInput
          label="Spreadsheet"
          description="An Excel workbook or a CSV file with a line in each row, up to 20 MB."
          placeholder="Choose a file"
          accept=".xlsx,.csv,.txt,.tsv"
          leftSection={<IconFileSpreadsheet size={16} aria-hidden />}
          leftSectionPointerEvents="none"
          resetRef={forgetChoice}
          value={file}
          disabled={run.isPending}
          onChange={(chosen) => check(provider, chosen)}
        />
        {provider && (
          <Anchor component="button" type="button" ta="left" onClick={getTemplate}>
            Download an empty spreadsheet with the right columns
          </Anchor>
        )}
        <details>
          <Text component="summary" c="dimmed" mb="xs">
            What the columns mean
          </Text>
          <Facts of={COLUMNS} />
        </details>
        {run.isPending && <Working progress={progress} />}
      </Stack>
      {run.error && <Failed error={run.error} isDryRun={run.variables.dryRun} />}
      {run.data && <Summary summary={run.data} onImport={() => run.mutate({ ...run.variables, dryRun: false })} />}
    </>
  );
}

function Working({ progress }: { progress?: Api['ImportProgress'] }): ReactNode {
  const text = progress
    ? `${progress.step === 'storing' ? 'Storing' : 'Checking'}: ${count(progress.done)} of ${countOf(progress.lines, 'line')}`
    : 'Reading the file…';
  return (
    <div>
      <Text mb={4}>{text}</Text>
      <Progress
        aria-label="Progress of the import"
        animated={!progress}
        value={progress ? (100 * progress.done) / progress.lines : 100}
      />
    </div>
  );
}

function Findings({ label, of: findings }: { label: string; of: Finding[] }): ReactNode {
  const rows = findings.map((finding, index) => ({ ...finding, index }));
  return (
    rows.length > 0 && (
      <DataTable<Finding & { index: number }>
        label={label}
        columns={FINDINGS}
        rows={rows}
        idOf={({ index }) => String(index)}
      />
    )
  );
}

function Failed({ error, isDryRun }: { error: Error; isDryRun: boolean }): ReactNode {
  const faults = error instanceof Refusal ? error.details.filter(({ row }) => row !== undefined) : [];
  if (faults.length === 0)
    return (
      <Banner tone="bad" title={isDryRun ? 'The file could not be checked' : 'The import did not finish'}>
        {problemText(error)}
      </Banner>
    );
  return (
    <>
      <Banner
        tone="bad"
        title={`The file has ${faults.length >= 100 ? 'at least ' : ''}${countOf(faults.length, 'fault')}`}
      >
        Nothing was stored. Mend these in the spreadsheet, save it, and choose it again.
      </Banner>
      <Findings label="Faults" of={faults} />
    </>
  );
}

function Summary({ summary, onImport }: { summary: Api['ImportSummary']; onImport: () => void }): ReactNode {
  const { dryRun, lines, created, updated, unchanged, warning } = summary;
  return (
    <>
      <Banner
        tone={dryRun ? 'info' : 'good'}
        title={dryRun ? 'The file is fine. Nothing is stored yet.' : `${countOf(lines, 'line')} imported`}
      >
        {count(created)} new, {count(updated)} updated, {count(unchanged)} unchanged.
        {warning.length > 0 && ` ${countOf(warning.length, 'thing')} to look at, below.`}
      </Banner>
      <Group>
        {dryRun ? (
          <Button onClick={onImport}>Import {countOf(lines, 'line')}</Button>
        ) : (
          <Button component={Link} href="/lines">
            See the lines
          </Button>
        )}
      </Group>
      <Findings label="Things to look at" of={warning} />
    </>
  );
}
