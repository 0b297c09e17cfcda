/** The part of sax that is used. */
declare module 'sax' {
  interface Parser {
    readonly line: number;
    onerror: (error: Error) => void;
    onopentag: (tag: { name: string; attributes: Record<string, string> }) => void;
    ontext: (text: string) => void;
    oncdata: (text: string) => void;
    onclosetag: () => void;
    write(text: string): Parser;
    close(): Parser;
  }
  const sax: { parser(strict: boolean): Parser };
  export default sax;
}
