// `npm run package`: makes cage-studio-VERSION.vsix.
import { installPackages, node, ROOT } from './tools.mjs';
import { EXTENSION_TARGETS, writeVsix } from './vsix.mjs';

installPackages();
node('scripts/build.mjs', ...EXTENSION_TARGETS);
await writeVsix(ROOT);
