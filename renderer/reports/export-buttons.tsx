import { FileDown } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Notice } from '../../shared/domain/notices/index.ts';
import { FORMAT_LABELS, REPORT_FORMATS, type ReportFormat } from '../../shared/domain/reports/reports.ts';
import { saveDownload } from '../api/files.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';

interface ExportProps {
  readonly runId: number;
  readonly onNotices: (notices: readonly Notice[]) => void;
}

function ExportButton({ runId, format, onNotices }: ExportProps & { readonly format: ReportFormat }): ReactElement {
  const write = useAction('reports.write');
  async function save(): Promise<void> {
    const file = await write.run({ runId, format });
    if (!file) return;
    saveDownload(file);
    onNotices(file.notices);
  }
  return (
    <Button
      kind={format === 'pdf' ? 'primary' : 'plain'}
      icon={FileDown}
      busy={write.running}
      onClick={() => void save()}
    >
      Save {FORMAT_LABELS[format]}
    </Button>
  );
}

export function ExportButtons(props: ExportProps): ReactElement[] {
  return REPORT_FORMATS.map((format) => <ExportButton key={format} {...props} format={format} />);
}
