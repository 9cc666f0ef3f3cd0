import { SCHEME_CHOICES } from './cages';
import { type Operation, defineOperation } from './operation';

export const INPUT_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'import',
    family: 'Input',
    summary: 'Reads a shape from an OBJ file or from another `.cage` file.',
    details: 'A file that imports itself, directly or not, is an error. [Formats](formats.md) says what is read.',
    parameters: [
      { name: 'path', type: 'string', doc: 'The file, relative to this one, with `/` between folders.' },
      {
        name: 'scheme',
        type: 'option',
        optional: true,
        choices: SCHEME_CHOICES,
        doc: "Replaces the file's own scheme, which for OBJ is `catmull_clark`.",
      },
      {
        name: 'name',
        type: 'string',
        optional: true,
        doc: 'The definition to take from a `.cage` file. Without it, the one shape that the file shows.',
      },
    ],
    example: 'let original = import("tub.cage")',
    readsFiles: true,
    call: ({ path, scheme, name }, context) => context.load(path, { scheme, name }),
  }),
];
