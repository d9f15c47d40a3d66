// The engine as the window uses it: in a worker thread, so that no file work stalls the app.

import { parentPort } from 'node:worker_threads';
import { serve } from './service/serve.ts';
import { service } from './service/service.ts';

if (parentPort) serve(parentPort, service);
