// Plugins for esbuild that leave out parts of libraries which never run, but which it cannot tell are dead.
import { readFile } from 'node:fs/promises';

// yaml's nodes import its writer, its editor and its YAML 1.1 types, which reading a case never calls.
const UNUSED_YAML = {
  'stringify/stringify.js': ['createStringifyContext', 'stringify'],
  'stringify/stringifyCollection.js': ['stringifyCollection'],
  'stringify/stringifyDocument.js': ['stringifyDocument'],
  'stringify/stringifyNumber.js': ['stringifyNumber'],
  'stringify/stringifyPair.js': ['stringifyPair'],
  'stringify/stringifyString.js': ['stringifyString'],
  'nodes/addPairToJSMap.js': ['addPairToJSMap'],
  'nodes/toJS.js': ['toJS'],
  'doc/anchors.js': ['anchorIsValid', 'anchorNames', 'createNodeAnchors', 'findNewAnchor'],
  'doc/applyReviver.js': ['applyReviver'],
  'doc/createNode.js': ['createNode'],
  'visit.js': ['visit', 'visitAsync'],
  'parse/cst-visit.js': ['visit'],
  'schema/yaml-1.1/binary.js': ['binary'],
  'schema/yaml-1.1/merge.js': ['merge'],
  'schema/yaml-1.1/omap.js': ['omap'],
  'schema/yaml-1.1/pairs.js': ['pairs'],
  'schema/yaml-1.1/set.js': ['set'],
  'schema/yaml-1.1/timestamp.js': ['intTime', 'floatTime', 'timestamp'],
  'schema/yaml-1.1/schema.js': ['schema'],
  'schema/json/schema.js': ['schema'],
};

export const withoutYamlWriter = {
  name: 'without-yaml-writer',
  setup(builder) {
    builder.onLoad({ filter: /yaml[\\/]browser[\\/]dist/ }, ({ path }) => {
      const names =
        UNUSED_YAML[
          path
            .split(/[\\/]dist[\\/]/)
            .at(-1)
            .replaceAll('\\', '/')
        ];
      return names && { contents: `export let ${names.join(', ')};` };
    });
  },
};

/** The loader wraps every export and adds helpers for strings and arrays. The host takes the bare instance. */
export const withoutLoaderWrappers = {
  name: 'without-loader-wrappers',
  setup(builder) {
    builder.onLoad({ filter: /@assemblyscript[\\/]loader[\\/]index\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replaceAll(
        /= postInstantiate\(extended, ([\w.]+)\)/g,
        '= $1.exports',
      ),
    }));
  },
};
