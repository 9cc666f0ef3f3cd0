import { exportControlData, exportSurface } from '../../src/formats/export';
import { importShapes } from '../../src/formats/import';
import { featuresOf } from '../../src/mesh/features';
import { triangulate } from '../../src/mesh/triangulate';
import { volumeOf } from '../support/geometry';

export const bytesOf = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

/** The first shape of a file, with all of them and the warnings. */
export function read(name, content, options = {}) {
  const { shapes, warnings } = importShapes(bytesOf(content), name, options);
  return { shape: shapes[0].shape, shapes, warnings: warnings.map(({ message }) => message) };
}

export const surfaceFile = (shapes, extension, options) =>
  Buffer.concat([...exportSurface(shapes, extension, options).chunks]);
export const cageFile = (shapes, extension) => Buffer.concat([...exportControlData(shapes, extension).chunks]);

export function solidOf(cage) {
  const { positions, faceVertices } = triangulate(cage);
  return { closed: featuresOf(cage).closed, volume: Number(volumeOf(positions, faceVertices).toFixed(5)) };
}

/** A text as people and programs save it. */
export function savedForms(text) {
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  return [
    `\ufeff${text}`,
    utf16,
    Buffer.from(utf16).swap16(),
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    text.trimEnd(),
    text.replaceAll('\n', ' \n\n'),
  ];
}

export const OFF = `OFF
# A pyramid of volume 4
5 5 8
0 0 0
2 0 0
2 2 0
0 2 0
1 1 3
4 0 3 2 1
3 0 1 4
3 1 2 4
3 2 3 4
3 3 0 4
`;

export const PLY = `ply
format ascii 1.0
comment The same pyramid
element vertex 5
property float x
property float y
property float z
element face 5
property list uchar int vertex_indices
end_header
${OFF.split('\n').slice(3).join('\n')}`;

const facet = (...corners) =>
  `facet normal 0 0 0\nouter loop\n${corners.map((corner) => `vertex ${corner}\n`).join('')}endloop\nendfacet\n`;
const [O, X, Y, Z] = ['0 0 0', '6.0e0 0 0', '-0 2 0', '0 0 2'];
export const STL = `solid my part\n${facet(O, Y, X)}${facet(O, X, Z)}${facet(O, Z, Y)}${facet(X, Y, Z)}endsolid my part\n`;

export const PYRAMID_ATTRIBUTES = `int[] faceVertexCounts = [4, 3, 3, 3, 3]
int[] faceVertexIndices = [0, 3, 2, 1, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]
point3f[] points = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (1, 1, 3)]`;
export const usdMesh = (more = '', name = 'pyramid') => `def Mesh "${name}"\n{\n${PYRAMID_ATTRIBUTES}\n${more}\n}\n`;
export const usd = (body) => `#usda 1.0\n(\n  doc = """A test"""\n  upAxis = "Z"\n)\n${body}`;
