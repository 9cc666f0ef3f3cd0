/** A box with a sharp base, a semi-sharp rim and one corner. The tests do not lean on the examples. */
export const BOX = `cage box {
  vertex a (-1, -1, 0)
  vertex b (1, -1, 0)
  vertex c (1, 1, 0)
  vertex d (-1, 1, 0)
  vertex e (-1, -1, 1.2)
  vertex f (1, -1, 1.2)
  vertex g (1, 1, 1.2)
  vertex h (-1, 1, 1.2)
  face a d c b
  face e f g h
  face a b f e
  face b c g f
  face c d h g
  face d a e h
  crease a b c d a
  crease e f g h e sharpness 1.5
  corner f sharpness 4
}
`;

/** A cube as OBJ text, with corners at plus and minus `size`. */
export function cubeObj(size = 1) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (i) => `v ${[1, 2, 4].map((bit) => (i & bit ? size : -size)).join(' ')}\n`,
  );
  return `${corners.join('')}f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 2 4 8 6\nf 4 3 7 8\nf 3 1 5 7\n`;
}

/** Lines after `BOX` that take far longer to evaluate than any test waits. */
export const SLOW = `${Array.from({ length: 40 }, (_, i) => `let slow${i} = interpolate(subdivide(box, 5), membrane: ${i})\n`).join('')}show box\n`;
