import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createFileReader, writeWhole } from '../../src/cli/files';
import { Cancelled } from '../../src/numerics/task';
import { scratch } from './support';

describe('a confined reader', () => {
  it('reads inside its roots and nowhere else', () => {
    const path = scratch({ 'outside.obj': 'out', 'root-twin.obj': 'out' });
    mkdirSync(path('root'));
    writeFileSync(path('root/..inside.obj'), 'in');
    symlinkSync(path('outside.obj'), path('root/link.obj'));
    symlinkSync(path(), path('root/up'));
    symlinkSync(path('root'), path('alias'));
    const reader = createFileReader({ confinedTo: [path('alias')] });
    const at = (name) => reader.resolve(name, path('alias/main.cage'));

    expect(String(reader.read(at('..inside.obj')))).toBe('in');
    for (const name of ['../outside.obj', '../missing.obj', '../root-twin.obj', 'link.obj', 'up/outside.obj']) {
      expect(() => reader.read(at(name))).toThrow(/outside the workspace/);
      expect(() => reader.version(at(name))).toThrow(/outside the workspace/);
    }
    expect(() => reader.read(at('.'))).toThrow(/not a regular file/);
    expect(() => reader.read(at('missing.obj'))).toThrow(/no such file/);
  });

  it('gives a new version after a change', () => {
    const file = scratch({ a: '1' })('a');
    const reader = createFileReader();
    const before = reader.version(file);
    expect(reader.version(file)).toBe(before);
    writeWhole(file, [Buffer.from('2')]);
    expect(reader.version(file)).not.toBe(before);
  });
});

describe('writeWhole', () => {
  it('leaves the old file and no draft when it is stopped', () => {
    const path = scratch({ 'a.obj': 'old' });
    function* chunks() {
      yield Buffer.from('new');
      throw new Cancelled();
    }
    expect(() => writeWhole(path('a.obj'), chunks())).toThrow(Cancelled);
    expect([readdirSync(path()), readFileSync(path('a.obj'), 'utf8')]).toEqual([['a.obj'], 'old']);
  });

  it('writes through a link and keeps the permissions', () => {
    const path = scratch({ 'a.obj': 'old' });
    chmodSync(path('a.obj'), 0o600);
    symlinkSync(path('a.obj'), path('link.obj'));
    const { mode } = statSync(path('a.obj'));
    writeWhole(path('link.obj'), [Buffer.from('ne'), Buffer.from('w')]);
    expect(readFileSync(path('a.obj'), 'utf8')).toBe('new');
    expect([statSync(path('a.obj')).mode, lstatSync(path('link.obj')).isSymbolicLink()]).toEqual([mode, true]);
  });

  it('explains a missing folder', () => {
    expect(() => writeWhole(scratch()('no/a.obj'), [])).toThrow(/Cannot write .*no such file or folder/);
  });
});
