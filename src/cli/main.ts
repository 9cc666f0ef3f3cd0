import { run } from './program';

// A reader such as `head` may close the pipe before all is written, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void run(process.argv.slice(2), process.stdout, process.stderr).then((status) => (process.exitCode = status));
