// Run by `npm run build`. The worker loads this bundle, and so needs no bundler when it starts.
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { packageFile } from '../database/package-files.js';
import { WORKFLOW_BUNDLE } from '../runtime/temporal.js';

const { code } = await bundleWorkflowCode({
  workflowsPath: packageFile('dist/workflows/index.js'),
  payloadConverterPath: packageFile('dist/workflows/payload-converter.js'),
  preloadModules: [fileURLToPath(import.meta.resolve('zod'))], // once for the worker, not once for each workflow
  logger: new DefaultLogger('WARN'),
});
await writeFile(WORKFLOW_BUNDLE, code);
