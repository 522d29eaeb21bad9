import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from './decode-text.js';

const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();
const utf32le = (text: string) =>
  Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)!).buffer);

const SAVERS: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => utf16be(`\uFEFF${text}`),
  utf16be,
  (text) => utf32le(`\uFEFF${text}`),
  (text) => utf32le(`\uFEFF${text}`).swap32(),
];

test('any text reads the same in each Unicode encoding and with each line end', () => {
  const lines = fc.array(fc.string({ unit: 'grapheme', minLength: 1 }));
  fc.assert(
    fc.property(lines, fc.constantFrom('\n', '\r\n', '\r'), (rest, end) => {
      const all = ['app:', ...rest];
      for (const save of SAVERS) {
        expect(decodeText(save(all.join(end)))).toEqual({ text: all.join('\n'), doubtful: false });
      }
    }),
  );
});

test('Windows-1252 keeps its euro sign, dashes and quotes', () => {
  const bytes = Buffer.from('Caf\xE9 \x96 5 \x80, \x84gro\xDF\x93\x1A', 'latin1');
  expect(decodeText(bytes)).toEqual({ text: 'Café – 5 €, „groß“', doubtful: false });
});

test('a stray byte does not garble the UTF-8 around it', () => {
  const bytes = Buffer.concat([Buffer.from('name: Zoë Müller # '), Buffer.from([0xe9])]);
  expect(decodeText(bytes).text).toBe('name: Zoë Müller # é');
});

test('another code page is marked as doubtful', () => {
  expect(decodeText(Buffer.from('name: \xC4\xE0\xED\xED\xFB\xE5', 'latin1')).doubtful).toBe(true);
});

test('any bytes give text with plain line ends', () => {
  fc.assert(fc.property(fc.uint8Array(), (bytes) => !decodeText(bytes).text.includes('\r')));
});
