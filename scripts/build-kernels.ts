import { writeFileSync } from 'node:fs';

/** The kernels go into a module as text, so that the core needs no file system to load them. */
export async function buildKernels(): Promise<void> {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = [
    '-O3',
    '--noAssert',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--initialMemory',
    '1',
    '--outFile',
    'kernels',
  ];
  const writeFile = (_name: string, binary: Uint8Array | string): void => {
    const text = Buffer.from(binary).toString('base64');
    writeFileSync('src/numeric/kernels.generated.ts', `export const KERNELS: string = '${text}';\n`);
  };
  const { error } = await asc.main(['src/numeric/assembly/index.ts', ...flags], { writeFile, stderr: process.stderr });
  if (error) throw error;
}
