import { expect, it } from 'vitest';
import { readPointList } from '../../src/formats/point-list';
import { UNWATCHED } from '../../src/numerics/task';
import { bytesOf, savedForms } from './support';

function read(content) {
  const warnings = [];
  const [{ shape }] = readPointList(bytesOf(content), {
    task: UNWATCHED,
    warn: ({ message }) => warnings.push(message),
  });
  return { points: [...shape.positions], warnings };
}

const POINTS = [1.5, -2, 0.25, 1000.125, 4e-3, 6, 7, 8, 9];

it.each([
  '1.5 -2 0.25\n1000.125 4e-3 6\n7 8 9\n',
  '1.5,-2,0.25\n1000.125, 4E-3, 6\n7,8,9,\n',
  '1.5\t-2\t.25\n1000.125\t0.004\t+6\n7\t8\t9\n',
  '1,5;-2;0,25\n;;\n1.000,125;0,004;6\n7;8;9\n',
  '1,5 \u22122 0,25\n1000,125 0,004 6\n7 8 9\n',
  '"1,5","-2","0,25"\n"1000,125","0,004",6\n7,8,9\n',
  'sep=;\nScan of 2024 10 12\n\nX (mm);Y (mm);Z (mm)\n1,5;-2;0,25\n1 000,125;0,004;6\n7;8;9\n',
  '3\n1.5 -2 0.25\n# the far one\n1000.125 0.004 6\n7 8 9\n',
  'x, y, z\nmm, mm, mm\n1.5, -2, 0.25\n1000.125, 0.004, 6\n7, 8, 9\n',
  '1.5\t\t-2\t\t0.25\n1000.125\t0.004\t6\n7\t8\t9\n',
  '//z,y,x\n0.25,-2,1.5\n6,0.004,1000.125\n9,8,7\n',
])('reads table %# in every saved form', (text) => {
  for (const form of [text, ...savedForms(text)]) expect(read(form)).toEqual({ points: POINTS, warnings: [] });
});

it('picks the columns by their names, and says which it left out', () => {
  const text = 'id,normal_x,pos_x,pos_y,pos_z,note\n1,0,1.5,-2,0.25,"a, b"\n2,0,1000.125,0.004,6,\n3,0,7,8,9,c\n';
  expect(read(text)).toEqual({ points: POINTS, warnings: ["The columns 'id, normal_x, note' were left out."] });
});

it.each([
  'nx,ny,nz,x,y,z',
  'x_err,y_err,z_err,x,y,z',
  '"Normals:0","Normals:1","Normals:2","Points:0","Points:1","Points:2"',
  'NormalX,NormalY,NormalZ,PosX,PosY,PosZ',
  'a b c X [mm] Y [mm] Z [mm]',
  'Point,Code,Layer,Easting,Northing,Elevation',
])('finds the coordinates under %s, in every row', (header) => {
  const rows = 'nan,nan,nan,1.5,-2,0.25\n0,0,1,1000.125,0.004,6\n0,1,0,7,8,9';
  expect(read(`${header}\n${header.includes(',') ? rows : rows.replaceAll(',', ' ')}`).points).toEqual(POINTS);
});

it('takes the first three numbers where nothing is named', () => {
  const text = 'a 1.5 -2 0.25 255 0 0\nb 1000.125 0.004 6 255 0 0\nc 7 8 9 255 0 0\n';
  expect(read(text)).toEqual({ points: POINTS, warnings: [expect.stringContaining('other than the first three')] });
});

it.each([
  ['1,5,2,0,0,25\n3,5,1,0,7,75\n', /Line 1: The commas may be decimal signs/],
  ['1 0.5 0.5 0.5\n2 1.5 0.5 0.5\n3 0.5 1.5 0.5\n', /Line 1: The first column may number the points/],
  ['1,5;2;3\n1.234;5;6\n', /Line 2: '1\.234' has '\.' where line 1 has ','/],
  ['3 0.5 0.5 0.5\n7 1.5 0.5 0.5\n20 0.5 1.5 0.5\n', /Line 1: The first column may number/],
  ['"x" "y" "z"\n"5" 1.5 2 3\n"2" 4.5 5 6\n', /Line 1: The header does not say/],
  ['Nr;Rechts;Hoch;Höhe\n5;1,5;2;3\n2;4,5;5;6\n', /Line 1: The header does not say/],
  ['x,y,z\n"1,200",5,7\n950,6,8\n', /'1,200' may group thousands/],
  ['nan nan nan\n1 2 3\n4 5 6\n', /Line 1: 'nan' is not a finite number/],
  ['x,y,z\n1.5,,\n4,5,6\n7,8,9\n', /Line 2: A coordinate is missing/],
  ['1 2 3\n4 5 6\n7 8\n', /Line 3: The row has 2 values/],
  ['1 2\n4 5 6\n7 8 9\n', /Line 1: The row has 2 values/],
  ['1 nan 3\n4 5 6\n7 8 9\n', /Line 1: 'nan' is not a finite number/],
  ['x,y,z\n1,2,3\n4,,6\n7,8,9\n', /Line 3: A coordinate is missing/],
  ['x,y\n1,2\n', /No row .* has three numbers/],
  ['', /No row/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
