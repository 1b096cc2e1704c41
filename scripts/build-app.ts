import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { VERSION } from '../src/common/version.js';
import { licencesOf, type Notices, noticesIn } from './build-licences.js';

/** How code is bundled for a browser. No module of Node's is stood in for: one that is imported fails the build. */
export const FOR_BROWSER = {
  bundle: true,
  write: false,
  metafile: true,
  platform: 'browser',
  format: 'iife',
  target: ['chrome110', 'firefox115', 'safari16.4'],
  alias: { 'iconv-lite': './src/web/platform/code-pages.ts' },
  // Only an experiment file can ask for the engines LIBSVM and TensorFlow.js, and linkedom works without canvas.
  external: ['libsvm-js', '@tensorflow/*', 'canvas'],
} satisfies BuildOptions;

/** Scripts, workers and pictures come from the page itself. Every request is forbidden. */
const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' 'wasm-unsafe-eval'",
  'worker-src blob:',
  "style-src 'unsafe-inline'",
  'img-src data:',
  "form-action 'none'",
].join('; ');

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#10304d"/><circle cx="16" cy="16" r="8" fill="#f6b333"/></svg>`;

/** JavaScript or JSON that cannot end its element, or open a comment that would hide the end. */
function inScript(code: string): string {
  return code.replace(/<(?=\/script|!--)/gi, '\\u003c');
}

async function bundled(entry: string): Promise<{ text: string; notices: Notices }> {
  const { outputFiles, metafile } = await build({
    ...FOR_BROWSER,
    entryPoints: [entry],
    minify: true,
    outdir: 'dist',
    legalComments: 'external',
    // Mail programs and editors break on very long lines.
    lineLimit: 500,
  });
  const [{ text }] = outputFiles.filter(({ path }) => !path.endsWith('.LEGAL.txt'));
  return { text, notices: noticesIn(metafile, outputFiles) };
}

/** Writes the whole product as one HTML file. */
export async function buildApp(path: string): Promise<void> {
  const parts = await Promise.all(
    ['page/styles/index.css', 'page/main.tsx', 'engine/worker.ts'].map((entry) => bundled(`src/web/${entry}`)),
  );
  const [style, page, engine] = parts.map(({ text }) => text);
  const others = licencesOf(parts.map(({ notices }) => notices));
  const licences = `heliobench ${VERSION}\n\n${readFileSync('LICENSE', 'utf8')}\n\n${others}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="heliobench ${VERSION}">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>heliobench: estimate solar radiation</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${style}</style></head>
<body><div id="app"><p class="empty">heliobench is loading. If nothing happens, save this file and open it in a recent Chrome, Edge, Firefox or Safari, with JavaScript on.</p></div>
<script type="application/json" id="licences">${inScript(JSON.stringify(licences))}</script>
<script type="text/plain" id="engine">${inScript(engine)}</script>
<script>${inScript(page)}</script></body></html>
`,
  );
}
