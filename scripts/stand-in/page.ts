// Runs before Cradle's own preload, and shares its `electron` module.
declare const coreJs: string;

// An import would give a copy of the module.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const electron = require('electron');

electron.webUtils = { getPathForFile: (file: { path: string }) => file.path };
void electron.webFrame.executeJavaScript(`${coreJs}\n;undefined`);
