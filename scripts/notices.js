// Writes the licences of the libraries inside a set of bundles, which esbuild's metafiles name.
import { existsSync } from 'node:fs';
import { readFile, readdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';

const FILE = 'THIRD-PARTY-NOTICES.txt';
/** Minifiers and users' bundlers keep a comment of this form. */
export const POINTER = `/*! knudsen: the licences of this file and its libraries are in ${FILE} */`;

const EMBEDS = '// Embeds: ';
/** The loader comes from the compiler's repository, and is published without its licence. */
const LICENSED_BY = { '@assemblyscript/loader': 'node_modules/assemblyscript' };

/** The first line of a generated module that holds code of these packages as text. */
export const declareEmbedded = (folders) => `${EMBEDS}${JSON.stringify(folders)}\n`;

const manifestOf = async (folder) => JSON.parse(await readFile(`${folder}/package.json`, 'utf8'));

/** A package may be published with its dependencies inside, as d3-array is, where no metafile sees them. */
async function withDependencies(folder) {
  const { dependencies = {} } = await manifestOf(folder);
  const { paths } = createRequire(resolve(folder, 'package.json')).resolve;
  const folders = Object.keys(dependencies).map((name) =>
    relative(
      '.',
      paths(name)
        .map((modules) => join(modules, name))
        .find(existsSync),
    ),
  );
  return [folder, ...(await Promise.all(folders.map(withDependencies))).flat()];
}

async function packagesOfInput(path) {
  const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
  if (folder) return withDependencies(folder);
  if (!path.startsWith('src/generated/')) return [];
  const [line] = (await readFile(path, 'utf8')).split('\n', 1);
  return line.startsWith(EMBEDS) ? JSON.parse(line.slice(EMBEDS.length)) : [];
}

/** The folders of the packages of which any code is left in these results of esbuild. */
export async function packagesIn(results) {
  const paths = results
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap(({ inputs }) => Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0));
  return [...new Set((await Promise.all(paths.map(packagesOfInput))).flat())];
}

async function noticeOf(folder) {
  const { name, version, license } = await manifestOf(folder);
  const home = LICENSED_BY[name] ?? folder;
  const files = (await readdir(home)).filter((file) => /^(licen[cs]e|notice)/i.test(file)).sort();
  if (files.length === 0) throw new Error(`${name} is bundled, and has no licence file`);
  const texts = await Promise.all(files.map((file) => readFile(`${home}/${file}`, 'utf8')));
  return [`${name} ${version} (${license})`, ...texts.map((text) => text.trimEnd())].join('\n\n');
}

/** With the package's own licence first, because a folder of bundles may be copied alone. */
export async function writeNotices(outputFolder, results) {
  const libraries = await Promise.all((await packagesIn(results)).map(noticeOf));
  const notices = [await noticeOf('.'), ...new Set(libraries.sort())];
  await writeFile(`${outputFolder}/${FILE}`, `${notices.join(`\n\n${'='.repeat(80)}\n`)}\n`);
}
