// Compiles assembly/ and writes what the host needs of it: the bytes, and the layout of its structs.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { Class, Enum, PropertyPrototype } from 'assemblyscript';
import asc from 'assemblyscript/asc';
import { declareEmbedded } from './notices.js';
import { packKernels } from './pack-kernels.js';

const isOurs = (element) => element.internalName.startsWith('assembly/');

function describeStruct(struct) {
  const fields = [...struct.members.values()]
    .filter((member) => member instanceof PropertyPrototype && member.isField)
    .map(({ name, instance }) => {
      const kind = instance.type.isFloatValue ? 'double' : 'word';
      return `    ${name}: /* @__PURE__ */ ${kind}(${instance.memoryOffset}),\n`;
    });
  return `export const ${struct.name} = {\n  bytes: ${struct.nextMemoryOffset},\n  fields: {\n${fields.join('')}  },\n} as const;\n`;
}

function describeEnum({ name, declaration }) {
  if (declaration.values.some((value) => value.initializer)) {
    throw new Error(`enum ${name} must count from 0`);
  }
  const values = declaration.values.map((value, index) => `${value.name.text}: ${index}`);
  return `export const ${name} = { ${values.join(', ')} } as const;\nexport type ${name} = (typeof ${name})[keyof typeof ${name}];\n`;
}

/** The host reads offsets that the compiler chose, so the two cannot drift apart. */
function describeLayouts(program) {
  const structs = [...program.instancesByName.values()].filter(
    (element) => element instanceof Class && isOurs(element) && element.nextMemoryOffset > 0,
  );
  const enums = [...program.elementsByName.values()].filter(
    (element) => element instanceof Enum && isOurs(element),
  );
  const kinds = ['double', 'word'].map(
    (kind) => `const ${kind} = (offset: number) => ({ kind: '${kind}', offset }) as const;\n`,
  );
  return [...kinds, ...structs.map(describeStruct), ...enums.map(describeEnum)].join('\n');
}

/** Where the flags of the imported memory lie. One bit there makes it a shared memory. */
function findMemoryFlags(bytes) {
  const marker = Buffer.from('\x03env\x06memory\x02');
  const at = bytes.indexOf(marker);
  if (at < 0) throw new Error('the kernels import no memory');
  return at + marker.length;
}

export async function buildKernels() {
  let program;
  const transform = { afterInitialize: (initialised) => void (program = initialised) };
  // Function names let a profiler tell the kernels apart.
  const flags = process.env.KNUDSEN_PROFILE ? ['--debug'] : [];
  const { error } = await asc.main(flags, { stderr: process.stderr, transforms: [transform] });
  if (error) throw error;

  const bytes = await readFile('build/knudsen.wasm');
  await mkdir('src/generated', { recursive: true });
  await writeFile('src/generated/layouts.ts', describeLayouts(program));
  await writeFile(
    'src/generated/kernels.ts',
    // The kernels hold parts of the compiler's standard library.
    declareEmbedded(['node_modules/assemblyscript']) +
      `export const MEMORY_FLAGS_OFFSET: number = ${findMemoryFlags(bytes)};\n` +
      (await packKernels(bytes)),
  );
}
