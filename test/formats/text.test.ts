import { expect, it } from 'vitest';
import { decodeText, encodeText } from '../../src/formats/text';

const TEXT = 'g Tür\nv 1 2 3\n';
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character: string) => character.codePointAt(0)).buffer);

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['UTF-32LE', utf32(`\ufeff${TEXT}`)],
  ['UTF-32BE', utf32(`\ufeff${TEXT}`).swap32()],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
])('reads %s, and writes it back the same', (_, bytes) => {
  const { text, style } = decodeText(bytes);
  expect(text).toBe(TEXT);
  expect(Buffer.from(encodeText(text, style))).toEqual(bytes);
});

it('warns of a guessed code page only where a name depends on it', () => {
  expect(decodeText(Buffer.from('# Tür\nv 1 2 3', 'latin1')).warnings).toEqual([]);
  expect(decodeText(Buffer.from('# Tür\ng Tür', 'latin1')).warnings).toMatchObject([
    { code: 'legacy-encoding', line: 2 },
  ]);
});

it('refuses binary data and broken UTF-16', () => {
  expect(() => decodeText(Uint8Array.of(80, 75, 3, 4, 0, 0, 8, 9, 1))).toThrow(/binary/);
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 65, 0, 66))).toThrow(/not valid UTF-16LE/);
});
