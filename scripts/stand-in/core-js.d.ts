declare module 'core-js-bundle/minified.js';
