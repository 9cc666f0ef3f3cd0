import { actionsOf, defaultText, isRequired, optionValuesText, signatureOf } from '../../src/operations/operation';
import { OPERATIONS } from '../../src/operations/table';

const INTRODUCTION = `# Operations

<!-- Generated from src/operations. Refresh with: npx vitest run test/operations --update -->

An operation makes a shape. Arguments come by position first, then by name, and an option is a bare word.
[The language](language.md#selections) says how to write \`vertices\`, \`edges\`, \`faces\`, \`normals\` and other values at places. An \`axis\`
is \`x\`, \`y\`, \`z\` or a point that gives a direction. The examples use \`tub\` from
[examples/tub.cage](../examples/tub.cage).`;

function parameterRow(parameter) {
  const { name, type, min, max, doc } = parameter;
  const range = min === undefined ? '' : max === undefined ? `, from ${min}` : `, ${min} to ${max}`;
  const fallback = isRequired(parameter)
    ? 'required'
    : parameter.optional
      ? 'optional'
      : `\`${defaultText(parameter)}\``;
  return `| \`${name}\` | ${type}${range} | ${fallback} | ${doc} |`;
}

/** Each choice's options are listed once, where it first comes. */
function choiceItem(choice, parameter) {
  const first = OPERATIONS.flatMap(({ parameters }) => parameters).find(({ choices }) =>
    choices?.some(({ name, options }) => name === choice.name && options),
  );
  const options = (first === parameter ? (choice.options ?? []) : []).map(
    (option) => `\n  - \`${option.name}: ${option.default}\` (${optionValuesText(option)}): ${option.doc}`,
  );
  return `- \`${choice.name}\`: ${choice.description}${options.join('')}`;
}

function entry(operation) {
  const { name, summary, details, parameters, example } = operation;
  const titles = actionsOf(operation).map(({ title }) => `**Cage: ${title}**`);
  return [
    `### ${name}`,
    `\`${signatureOf(operation)}\``,
    summary,
    details ?? [],
    ['| Parameter | Type | Default | Meaning |', '|-|-|-|-|', ...parameters.map(parameterRow)].join('\n'),
    parameters
      .filter(({ choices }) => choices)
      .map(
        (parameter) =>
          `\`${parameter.name}\` is one of:\n\n${parameter.choices.map((choice) => choiceItem(choice, parameter)).join('\n')}`,
      ),
    `\`\`\`cage\n${example}\n\`\`\``,
    titles.length > 0 ? `In the palette: ${titles.join(', ')}.` : [],
  ].flat();
}

/** The text of docs/operations.md. */
export function referencePage() {
  const families = [...new Set(OPERATIONS.map(({ family }) => family))];
  const sections = families.flatMap((family) => [
    `## ${family}`,
    ...OPERATIONS.filter((each) => each.family === family).flatMap(entry),
  ]);
  const index = families.map((family) => {
    const links = OPERATIONS.filter((each) => each.family === family).map(({ name }) => `[${name}](#${name})`);
    return `- ${family}: ${links.join(', ')}`;
  });
  return [INTRODUCTION, index.join('\n'), ...sections].join('\n\n');
}
