import { isRequired, signatureOf } from '../../src/operations/operation';
import { OPERATIONS } from '../../src/operations/table';

const INTRODUCTION = `# Operations

<!-- Generated from src/operations. Refresh with: npx vitest run test/operations --update -->

An operation makes a shape. Arguments come by position first, then by name, and an option is a bare word.
[The language](language.md#selections) says how to write \`vertices\` and \`normals\`. The examples use \`tub\` from
[examples/tub.cage](../examples/tub.cage).`;

function parameterRow(parameter) {
  const { name, type, min, max, doc } = parameter;
  const range = min === undefined ? '' : max === undefined ? `, from ${min}` : `, ${min} to ${max}`;
  const fallback = isRequired(parameter) ? 'required' : parameter.optional ? 'optional' : `\`${parameter.default}\``;
  return `| \`${name}\` | ${type}${range} | ${fallback} | ${doc} |`;
}

function entry(operation) {
  const { name, summary, details, parameters, example, action } = operation;
  return [
    `### ${name}`,
    `\`${signatureOf(operation)}\``,
    summary,
    details ?? [],
    ['| Parameter | Type | Default | Meaning |', '|-|-|-|-|', ...parameters.map(parameterRow)].join('\n'),
    parameters
      .filter(({ choices }) => choices)
      .map(
        ({ name, choices }) =>
          `\`${name}\` is one of:\n\n${choices.map((choice) => `- \`${choice.name}\`: ${choice.description}`).join('\n')}`,
      ),
    `\`\`\`cage\n${example}\n\`\`\``,
    action ? `In the palette: **Cage: ${action.title}**.` : [],
  ].flat();
}

/** The text of docs/operations.md. */
export function referencePage() {
  const families = [...new Set(OPERATIONS.map(({ family }) => family))];
  const sections = families.flatMap((family) => [
    `## ${family}`,
    ...OPERATIONS.filter((each) => each.family === family).flatMap(entry),
  ]);
  return [INTRODUCTION, ...sections].join('\n\n');
}
