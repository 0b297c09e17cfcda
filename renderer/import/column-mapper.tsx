import { useState, type ReactElement } from 'react';
import { IGNORED, ROLE_LABELS } from '../../shared/domain/imports/mapping.ts';
import type { MappedTable, Mapping, TableKind, TableOutline } from '../../shared/domain/imports/mapping.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField, type Option } from '../components/choices.tsx';
import { ProblemBanner } from '../components/feedback.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Panel, Toolbar } from '../components/layout.tsx';
import './column-mapper.css';

type Outlined = TableOutline['columns'][number];
type MappedColumn = Mapping['columns'][number];

/** The roles whose values are words that a file may have its own versions of. */
const WORDED = ['side', 'type', 'status', 'market', 'product', 'right', 'exercise', 'unit'];
/** Stands for a contract's name until the user has typed one. */
const NAMED = 'CL1';
const EXAMPLES = 3;

interface RowProps {
  readonly kind: TableKind;
  readonly outlined: Outlined;
  readonly mapped: MappedColumn;
  readonly onChange: (mapped: MappedColumn) => void;
}

function ValueRows({ outlined, mapped, onChange }: RowProps): ReactElement[] {
  const words = new Map(mapped.values);
  function change(cell: string, word: string): void {
    onChange({ ...mapped, values: [...new Map(words).set(cell, word)].filter(([, one]) => one !== '') });
  }
  return outlined.values.map((cell) => (
    <tr key={cell}>
      <td />
      <td>{cell}</td>
      <td>
        <TextField
          label={`Read ${cell} as`}
          placeholder="As it stands"
          value={words.get(cell) ?? ''}
          onChange={(word) => change(cell, word)}
        />
      </td>
      <td />
    </tr>
  ));
}

function ColumnRow(props: RowProps): ReactElement {
  const { kind, outlined, mapped, onChange } = props;
  const { column, values, found } = outlined;
  const [showsValues, setShowsValues] = useState((mapped.values?.length ?? 0) > 0);
  const labels: Readonly<Record<string, string>> = ROLE_LABELS[kind];
  const isNamed = kind === 'prices' && mapped.role !== undefined && mapped.role !== IGNORED && !(mapped.role in labels);
  const unmapped =
    found === 'doubt'
      ? 'Choose…'
      : found === null || found === IGNORED
        ? kind === 'prices'
          ? 'As found'
          : 'Not read'
        : `${labels[found] ?? found} (as found)`;
  const options: Option<string | undefined>[] = [
    { value: undefined, label: unmapped },
    { value: IGNORED, label: 'Nothing that matters' },
    ...Object.entries(labels).map(([value, label]) => ({ value, label })),
    ...(kind === 'prices' ? [{ value: NAMED, label: 'The prices of one contract…' }] : []),
  ];
  const setRole = (role: string | undefined): void => onChange({ ...mapped, role });
  const isWorded = WORDED.includes(mapped.role ?? found ?? '');
  return (
    <>
      <tr>
        <th scope="row" title={column}>
          {column}
        </th>
        <td className="muted" title={values.join(' · ')}>
          {values.slice(0, EXAMPLES).join(' · ')}
        </td>
        <td>
          <SelectField
            label={`${column} holds`}
            options={options}
            value={isNamed ? NAMED : mapped.role}
            onChange={setRole}
          />
        </td>
        <td>
          {isNamed && (
            <TextField
              label={`Contract of ${column}`}
              placeholder="CLZ24, CL2, 3M"
              value={mapped.role ?? ''}
              onChange={setRole}
            />
          )}
          {isWorded && !showsValues && <Button onClick={() => setShowsValues(true)}>Translate values</Button>}
        </td>
      </tr>
      {isWorded && showsValues && <ValueRows {...props} />}
    </>
  );
}

interface MapperProps {
  readonly table: MappedTable;
  readonly onChange: (mapping: Mapping) => void;
  /** What the mapping will be saved as. Empty to use it only this once. */
  readonly name: string;
  readonly onName: (name: string) => void;
}

/** The user's word on what each column holds. The dialog around it previews the result. */
function ColumnMapper({ table, onChange, name, onName }: MapperProps): ReactElement {
  const outline = useApi('mappings.outline', table);
  const saved = outline.data?.saved;
  const mapping = (typeof table.mapping === 'object' ? table.mapping : saved?.mapping) ?? { columns: [] };
  function change(changes: Partial<Mapping>): void {
    if (saved && name === '') onName(saved.name);
    onChange({ ...mapping, ...changes });
  }
  function changeColumn(mapped: MappedColumn): void {
    const others = mapping.columns.filter(({ column }) => column !== mapped.column);
    change({ columns: (mapped.role ?? mapped.values?.length) === undefined ? others : [...others, mapped] });
  }
  function mappedOf(column: string): MappedColumn {
    const own = mapping.columns.filter((one) => one.column.toLowerCase() === column.toLowerCase());
    const values = own.flatMap((one) => one.values ?? []);
    return {
      column,
      role: own.find(({ role }) => role !== undefined)?.role,
      values: values.length > 0 ? values : undefined,
    };
  }
  return (
    <Panel title="Columns">
      <Toolbar>
        <NumberField
          label="Headings in row"
          help="Enter 0 for a table that has no headings."
          width={110}
          integer
          min={0}
          max={10_000}
          value={mapping.headerRow ?? outline.data?.headerRow}
          onChange={(headerRow) => change({ headerRow, columns: [] })}
        />
        {table.kind === 'positions' && (
          <TextField
            label="Market, if a row names none"
            width={170}
            value={mapping.market ?? ''}
            onChange={(text) => change({ market: text.trim() || undefined })}
          />
        )}
        <TextField
          label="Save the mapping as"
          help="A saved mapping is used for any file with these headings: here, on the command line and in the evening run."
          width={200}
          placeholder={saved?.name ?? 'Not saved'}
          value={name}
          onChange={onName}
        />
      </Toolbar>
      <ProblemBanner problem={outline.problem} />
      <div className="column-mapper">
        <table>
          <thead>
            <tr>
              <th>Column</th>
              <th>Values</th>
              <th>Holds</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {outline.data?.columns.map((outlined) => (
              <ColumnRow
                key={outlined.column}
                kind={table.kind}
                outlined={outlined}
                mapped={mappedOf(outlined.column)}
                onChange={changeColumn}
              />
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}

interface MappingState {
  /** The mapper, once it is asked for or needed. It then stays, so that it does not vanish as the table becomes readable. */
  readonly mapper: ReactElement | false;
  /** The button that opens it, until then. */
  readonly button: ReactElement | false;
  /** Saves the mapping, if the user has named it. */
  readonly save: () => Promise<unknown>;
}

export function useMapping(
  table: MappedTable | undefined,
  isNeeded: boolean,
  onChange: MapperProps['onChange'],
): MappingState {
  const [isOpen, setOpen] = useState(false);
  const [name, setName] = useState('');
  const saving = useAction('mappings.save');
  if (isNeeded && !isOpen) setOpen(true);
  return {
    mapper: isOpen && table !== undefined && <ColumnMapper {...{ table, name, onChange }} onName={setName} />,
    button: !isOpen && <Button onClick={() => setOpen(true)}>Map the columns</Button>,
    save: async () => table && name.trim() !== '' && saving.run({ ...table, name }),
  };
}
