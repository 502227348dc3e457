// The sections of Gmsh's MSH format, versions 2.2 and 4.1, as its reference manual lays them out.
import { checkCellCount } from '../../mesh/tessellation.js';
import { describeValue } from '../../messages/phrases.js';
import { Cursor, GmshError } from './cursor.js';

export interface Element {
  /** Their tags: the corners, and then at second order the middle of each edge. */
  nodes: number[];
  corners: number;
  /** The tags of its physical groups. */
  groups: readonly number[];
}

export interface Contents {
  /** By tag: its number. */
  nodes: Map<number, number>;
  /** [node]: x, y and z. */
  coordinates: number[];
  lines: Element[];
  cells: Element[];
  /** Of the physical curves, by tag. */
  names: Map<number, string>;
  /** For each periodic point or curve, the tags of its nodes and of its twin's. */
  periodic: { dimension: number; sides: number[][] }[];
}

/** By Gmsh's type: its corners and its nodes. */
const ELEMENT_TYPES = new Map([
  [15, [1, 1]],
  [1, [2, 2]],
  [8, [2, 3]],
  [2, [3, 3]],
  [9, [3, 6]],
  [3, [4, 4]],
  [16, [4, 8]],
  [10, [4, 9]],
]);
const SOLID_TYPES = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93];

class Reader {
  readonly contents: Contents = {
    nodes: new Map(),
    coordinates: [],
    lines: [],
    cells: [],
    names: new Map(),
    periodic: [],
  };
  private isOld = false;
  private isBinary = false;
  /** By the tag of a curve: its physical groups. */
  private readonly groupsOfCurves = new Map<number, number[]>();

  constructor(private readonly cursor: Cursor) {}

  private times(count: number, read: () => void): void {
    for (let left = this.cursor.checkCount(count); left > 0; left--) read();
  }

  /** Binary data begins on the next line. */
  private beginData(): void {
    if (this.isBinary) this.cursor.restOfLine();
    this.cursor.isBinary = this.isBinary;
  }

  private readFormat(): void {
    const { cursor } = this;
    const version = cursor.real();
    this.isOld = version >= 2 && version < 3;
    if (!this.isOld && version !== 4.1)
      throw new GmshError(
        `expected version 2.2 or 4.1, got ${version}; save it again with -format msh41`,
      );
    this.isBinary = cursor.integer() === 1;
    cursor.sizeBytes = cursor.integer();
    if (this.isBinary && ![4, 8].includes(cursor.sizeBytes))
      cursor.fail(`expected a data size of 4 or 8, got ${cursor.sizeBytes}`);
    this.beginData();
    if (this.isBinary) cursor.isLittleEndian = cursor.integer() === 1;
  }

  private readNames(): void {
    const { cursor } = this;
    this.times(cursor.integer(), () => {
      const [dimension, tag, name] = [
        cursor.integer(),
        cursor.integer(),
        cursor.restOfLine().replace(/^"|"$/g, ''),
      ];
      if (dimension === 1 && name) this.contents.names.set(tag, name);
    });
  }

  private readEntities(): void {
    const { cursor } = this;
    const tags = (): number[] => cursor.list(cursor.size(), () => Math.abs(cursor.integer()));
    this.beginData();
    for (const [dimension, count] of cursor.list(4, () => cursor.size()).entries()) {
      this.times(count, () => {
        const tag = cursor.integer();
        // An empty entity's box may be infinite, and is of no use here.
        this.times(dimension === 0 ? 3 : 6, () => {
          cursor.skipReal();
        });
        const groups = tags();
        if (dimension === 1) this.groupsOfCurves.set(tag, groups);
        if (dimension > 0) tags();
      });
    }
  }

  private readNode(tag: number, parameters = 0): void {
    const { cursor, contents } = this;
    contents.nodes.set(
      tag,
      contents.coordinates.push(cursor.real(), cursor.real(), cursor.real()) / 3 - 1,
    );
    this.times(parameters, () => cursor.real());
  }

  /** Version 4 has its items in blocks, one for each entity. */
  private readBlocks(
    read: (dimension: number, entity: number, kind: number, count: number) => void,
  ): void {
    const { cursor } = this;
    this.beginData();
    const [blocks] = cursor.list(4, () => cursor.size());
    this.times(blocks, () => {
      read(cursor.integer(), cursor.integer(), cursor.integer(), cursor.size());
    });
  }

  private readNodes(): void {
    const { cursor } = this;
    if (this.isOld) {
      const count = cursor.integer();
      this.beginData();
      this.times(count, () => {
        this.readNode(cursor.integer());
      });
    } else {
      this.readBlocks((dimension, _entity, isParametric, count) => {
        for (const tag of cursor.list(count, () => cursor.size()))
          this.readNode(tag, isParametric ? dimension : 0);
      });
    }
  }

  private readElement(type: number, groups: readonly number[]): void {
    const { cursor, contents } = this;
    if (SOLID_TYPES.includes(type))
      throw new GmshError('expected a 2D mesh, got one with 3D elements; mesh it with gmsh -2');
    const [corners, count] =
      ELEMENT_TYPES.get(type) ??
      cursor.fail(`expected elements of order 1 or 2, got Gmsh's type ${type}`);
    const nodes = cursor.list(count, () => (this.isOld ? cursor.integer() : cursor.size()));
    if (corners > 1)
      (corners === 2 ? contents.lines : contents.cells).push({ nodes, corners, groups });
    checkCellCount(contents.cells.length, 'use a coarser mesh');
  }

  private readOldElements(): void {
    const { cursor } = this;
    const groupsIn = (tags: number): number[] =>
      cursor
        .list(tags, () => Math.abs(cursor.integer()))
        .slice(0, 1)
        .filter((tag) => tag > 0);
    let left = cursor.checkCount(cursor.integer());
    this.beginData();
    while (left > 0) {
      // In binary, a header serves a run of elements. As text, each has its own after its number.
      const [first, second, tags] = [cursor.integer(), cursor.integer(), cursor.integer()];
      const [type, count] = this.isBinary ? [first, second] : [second, 1];
      this.times(count, () => {
        if (this.isBinary) cursor.integer();
        this.readElement(type, groupsIn(tags));
      });
      left -= count;
    }
  }

  private readElements(): void {
    if (this.isOld) {
      this.readOldElements();
      return;
    }
    this.readBlocks((dimension, entity, type, count) => {
      const groups = (dimension === 1 && this.groupsOfCurves.get(entity)) || [];
      this.times(count, () => {
        this.cursor.size();
        this.readElement(type, groups);
      });
    });
  }

  private readPeriodic(): void {
    const { cursor } = this;
    if (!this.isOld) this.beginData();
    this.times(cursor.size(), () => {
      const [dimension] = cursor.list(3, () => cursor.integer());
      if (!this.isOld) this.times(cursor.size(), () => cursor.real());
      else if (cursor.comesNext('A')) cursor.restOfLine();
      const pairs = cursor.list(2 * cursor.size(), () => cursor.size());
      const sides = [0, 1].map((side) => pairs.filter((_, at) => at % 2 === side));
      this.contents.periodic.push({ dimension, sides });
    });
  }

  readSection(name: string): void {
    const { cursor } = this;
    cursor.section = `$${name}`;
    if (name === 'MeshFormat') this.readFormat();
    else if (name === 'PhysicalNames') this.readNames();
    else if (name === 'Entities') this.readEntities();
    else if (name === 'Nodes') this.readNodes();
    else if (name === 'Elements') this.readElements();
    else if (name === 'Periodic') this.readPeriodic();
    else if (name === 'PartitionedEntities' || name === 'ParametricNodes')
      cursor.fail('expected a plain mesh; save it without partitions or parametric nodes');
    else {
      cursor.skipTo(`$End${name}`);
      return;
    }
    const end = cursor.word();
    if (end !== `$End${name}`) cursor.fail(`expected $End${name}, got ${describeValue(end)}`);
    cursor.isBinary = false;
  }
}

export function readSections(bytes: Uint8Array): Contents {
  const cursor = new Cursor(bytes);
  const reader = new Reader(cursor);
  for (let hasFormat = false; !hasFormat || !cursor.isAtEnd;) {
    const word = cursor.isAtEnd ? '' : cursor.word();
    hasFormat ||= word === '$MeshFormat';
    if (!hasFormat && word !== '$Comments')
      throw new GmshError(
        'expected a Gmsh mesh, which begins with $MeshFormat, got something else; gmsh -2 makes one from a .geo file',
      );
    if (!/^\$\w+$/.test(word)) cursor.fail(`expected a section, got ${describeValue(word)}`);
    reader.readSection(word.slice(1));
  }
  return reader.contents;
}
