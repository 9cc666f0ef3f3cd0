import { inVsCode } from '../vitest.config.mjs';

// Apart from the others, since it needs a file that is not in the repository.
export default inVsCode('test/e2e/car/*.test.ts');
