import sax from 'sax';
import { Failure, required } from '../../shared/domain/errors.ts';
import { IMPORT_LIMITS, megabytes } from '../../shared/domain/imports/limits.ts';
import { badInput, type Sheet } from './sheet.ts';

interface Element {
  readonly name: string;
  readonly attributes: readonly (readonly [string, string])[];
  readonly children: Element[];
  text: string;
}

/** No statement nests so deep. */
const DEEPEST = 50;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function parse(fileName: string, pieces: Iterable<string>): Element {
  const root: Element = { name: '', attributes: [], children: [], text: '' };
  const open = [root];
  const parser = sax.parser(true);
  function fail(cause = ''): never {
    throw badInput(`${fileName}, line ${parser.line + 1}`, `the XML is damaged (${cause}).`, 'Download it again.');
  }
  parser.onerror = ({ message }) => fail(message.split('\n')[0]);
  parser.onopentag = ({ name, attributes }) => {
    const own = Object.entries(attributes).filter(([key]) => !/^xmlns|^xsi:/.test(key));
    const element = { name: localName(name), attributes: own, children: [], text: '' };
    open.at(-1)?.children.push(element);
    if (open.push(element) > DEEPEST) fail('nested too deep');
  };
  parser.ontext = parser.oncdata = (text) => (required(open.at(-1)).text += text);
  parser.onclosetag = () => open.pop();
  for (const piece of pieces) parser.write(piece);
  parser.close();
  return root;
}

/** Its attributes, and what is in each child that is neither one of a list nor a position in its own right. */
function fieldsOf({ attributes, children }: Element): (readonly [string, string])[] {
  const counts = new Map<string, number>();
  for (const { name } of children) counts.set(name, (counts.get(name) ?? 0) + 1);
  const ofChildren = children
    .filter(({ name }) => counts.get(name) === 1)
    .flatMap((child) => {
      const text = child.text.trim();
      const parts = /position|trade|fill|order/i.test(child.name) ? [] : fieldsOf(child);
      return [
        ...(text ? [[child.name, text] as const] : []),
        ...parts.map(([key, value]) => [`${child.name} ${key}`, value] as const),
      ];
    });
  return [...attributes, ...ofChildren];
}

/** A sheet for each kind of element, with a row for each. A row also has its parent's name and attributes. */
export function xmlSheets(fileName: string, size: number, pieces: Iterable<string>): Sheet[] {
  if (size > IMPORT_LIMITS.unpackedWorkbookBytes) {
    const limit = megabytes(IMPORT_LIMITS.unpackedWorkbookBytes);
    throw new Failure('too-large', `${fileName} is XML of more than ${limit}.`, 'Export it as CSV.');
  }
  const kinds = new Map<string, Map<string, string>[]>();
  function collect(parent: Element): void {
    for (const element of parent.children) {
      const fields = fieldsOf(element);
      const record = new Map([...parent.attributes, ['Parent element', parent.name], ...fields]);
      if (fields.length > 1 && !kinds.get(element.name)?.push(record)) kinds.set(element.name, [record]);
      collect(element);
    }
  }
  collect(parse(fileName, pieces));
  return [...kinds].map(([tab, records]) => {
    const headings = [...new Set(records.flatMap((record) => [...record.keys()]))].slice(0, IMPORT_LIMITS.columns);
    const table = [headings, ...records.map((record) => headings.map((key) => record.get(key)?.trim() ?? ''))];
    const rows = table.map((cells, i) => ({ number: i + 1, cells }));
    return { fileName, tab, isSection: true, rows: () => rows };
  });
}
