// Node waits for only four files at a time. A library on a network share is read much sooner with
// more. The setting counts only before Node's first use of its threads, so import this file first.
process.env.UV_THREADPOOL_SIZE ??= '32';
