// Draws the pictures of docs/schemes.md from the tessellations of examples/schemes.cage, and prints their figures.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installPackages, ROOT } from './tools.mjs';

/** Definitions of the example. Each picture is named for the scheme. */
const SHAPES = 'flat ell bounded drawn_in quadratic quartic patched triangles creased plain modified wider ring';
const LEVEL = 6;
/** Of one half of a picture, in pixels. */
const SIZE = 190;
const SUPERSAMPLING = 3;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => a.map((x) => x / Math.hypot(...a));
const pointAt = (points, index) => [points[3 * index], points[3 * index + 1], points[3 * index + 2]];

const TOWARDS_EYE = unit([0.55, -1, 0.45]);
const RIGHT = unit(cross([0, 0, 1], TOWARDS_EYE));
const VIEW = [RIGHT, cross(TOWARDS_EYE, RIGHT), TOWARDS_EYE];
const LIGHT = unit([-0.35, 0.6, 0.7]);
const inView = (vector) => VIEW.map((axis) => dot(axis, vector));

async function loadLibrary() {
  installPackages();
  const [{ build }, { buildWasm }] = await Promise.all([import('esbuild'), import('./wasm.mjs')]);
  await buildWasm();
  const outfile = join(ROOT, '.cache/pictures/library.cjs');
  const entryPoints = [join(ROOT, 'src/index.ts')];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
  return (await import(pathToFileURL(outfile).href)).default;
}

/** Gives a point's column, row and nearness. All cages of one size get the same view. */
function cameraFor({ positions }, size) {
  const corners = Array.from({ length: positions.length / 3 }, (_, vertex) => inView(pointAt(positions, vertex)));
  const ranges = [0, 1].map((axis) => [Math.min, Math.max].map((pick) => pick(...corners.map((at) => at[axis]))));
  const zoom = (0.86 * size) / Math.max(...ranges.map(([low, high]) => high - low));
  const [middleX, middleY] = ranges.map(([low, high]) => (low + high) / 2);
  return (point) => {
    const [x, y, z] = inView(point);
    return [size / 2 + zoom * (x - middleX), size / 2 - zoom * (y - middleY), z];
  };
}

/** The nearness and the normal of the surface at each pixel. */
function rasterize({ positions, normals, indices }, project, size) {
  const nearness = new Float64Array(size * size).fill(-Infinity);
  const facing = new Array(size * size);
  const placed = Array.from({ length: positions.length / 3 }, (_, vertex) => project(pointAt(positions, vertex)));
  for (let first = 0; first < indices.length; first += 3) {
    const corners = [indices[first], indices[first + 1], indices[first + 2]];
    const [a, b, c] = corners.map((vertex) => placed[vertex]);
    const area = (p, q, x, y) => (p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y);
    const whole = area(a, b, c[0], c[1]);
    if (whole >= 0) continue;
    const from = (axis) => Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis])));
    const to = (axis) => Math.min(size - 1, Math.max(a[axis], b[axis], c[axis]));
    for (let y = from(1); y <= to(1); y++) {
      for (let x = from(0); x <= to(0); x++) {
        const shares = [area(b, c, x, y) / whole, area(c, a, x, y) / whole, area(a, b, x, y) / whole];
        const z = dot(shares, [a[2], b[2], c[2]]);
        if (Math.min(...shares) < -1e-9 || z <= nearness[y * size + x]) continue;
        nearness[y * size + x] = z;
        const mixed = (axis) => corners.reduce((sum, vertex, k) => sum + shares[k] * normals[3 * vertex + axis], 0);
        facing[y * size + x] = inView(unit([0, 1, 2].map(mixed)));
      }
    }
  }
  return { nearness, facing };
}

function shaded(normal) {
  const highlight = Math.max(0, dot(normal, unit([LIGHT[0], LIGHT[1], LIGHT[2] + 1]))) ** 40;
  return 0.5 + 0.32 * dot(normal, LIGHT) + 0.16 * highlight;
}

/** Lines of equal slope. They break at a crease, and have a kink where the curvature jumps. */
function striped(normal) {
  return Math.cos(14 * Math.asin(Math.max(-1, Math.min(1, dot(normal, [0.6, 0.8, 0]))))) > 0 ? 0.88 : 0.2;
}

function drawCage({ positions, faceOffsets, faceVertices }, project, size, nearness, greys) {
  for (let face = 0; face + 1 < faceOffsets.length; face++) {
    const corners = Array.from(faceVertices.subarray(faceOffsets[face], faceOffsets[face + 1]), (vertex) =>
      project(pointAt(positions, vertex)),
    );
    corners.forEach((end, k) => {
      for (let step = 0; step <= size; step++) {
        const [x, y, z] = end.map((value, axis) => value + ((corners.at(k - 1)[axis] - value) * step) / size);
        const pixel = Math.floor(y) * size + Math.floor(x);
        for (const at of [pixel, pixel + 1, pixel + size, pixel + size + 1])
          if (z > nearness[at] - 0.02) greys[at] = 0.1;
      }
    });
  }
}

/** The shaded surface in its cage, and beside it the stripes. */
function pictureOf(cage, mesh, PNG) {
  const size = SIZE * SUPERSAMPLING;
  const project = cameraFor(cage, size);
  const { nearness, facing } = rasterize(mesh, project, size);
  const halves = [shaded, striped].map((paint) => Array.from(facing, (normal) => (normal ? paint(normal) : 1)));
  drawCage(cage, project, size, nearness, halves[0]);
  const data = Buffer.alloc(2 * SIZE * SIZE).map((_, pixel) => {
    const [x, y] = [pixel % SIZE, Math.floor(pixel / (2 * SIZE))].map((place) => place * SUPERSAMPLING);
    const greys = halves[Math.floor(pixel / SIZE) % 2];
    let sum = 0;
    for (let j = 0; j < SUPERSAMPLING; j++)
      for (let i = 0; i < SUPERSAMPLING; i++) sum += greys[(y + j) * size + x + i];
    return Math.round((255 * sum) / SUPERSAMPLING ** 2);
  });
  return PNG.sync.write(
    { width: 2 * SIZE, height: SIZE, data },
    { colorType: 0, inputColorType: 0, inputHasAlpha: false },
  );
}

function volumeOf({ positions, indices }) {
  let volume = 0;
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, indices[first + k]));
    volume += dot(a, cross(b, c)) / 6;
  }
  return volume;
}

const { createEvaluator, createFileReader, createTessellator } = await loadLibrary();
const { PNG } = await import('pngjs');
const path = join(ROOT, 'examples/schemes.cage');
const model = createEvaluator(createFileReader()).evaluate({ path, text: readFileSync(path, 'utf8') });
if (model.diagnostics.length > 0) throw new Error(`${path}: ${model.diagnostics[0].message}`);
const folder = join(ROOT, 'docs/images/schemes');
mkdirSync(folder, { recursive: true });
const tessellate = (cage) => createTessellator(cage, { level: LEVEL }).tessellate(cage.positions);
for (const name of SHAPES.split(' ')) {
  const { shape: cage } = model.definitions.find((definition) => definition.name === name);
  const whole = volumeOf(tessellate({ ...cage, scheme: 'bilinear', schemeOptions: {} }));
  const mesh = tessellate(cage);
  writeFileSync(join(folder, `${cage.scheme}.png`), pictureOf(cage, mesh, PNG));
  console.log(`${cage.scheme.padEnd(20)} ${((100 * volumeOf(mesh)) / whole).toFixed(0)}% of the cage's volume`);
}
