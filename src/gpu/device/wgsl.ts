const FILES = import.meta.glob<string>('../../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true });

/** The values for the lines `const NAME: type = FROM_HOST;` of a shader. A list fills a vector or an array. */
export type Constants = Record<string, number | boolean | number[] | boolean[]>;

/** WGSL that the host has written. A shader takes the entry NAME by `// #include generated/NAME`. */
export type Generated = Record<string, string>;

/** Numbers the names, as constants in capitals: `fifthOrder` is FIFTH_ORDER. */
export function enumerate(names: readonly string[]): Constants {
  return Object.fromEntries(
    names.map((name, value) => [name.replace(/([a-z])([A-Z])/g, '$1_$2').toUpperCase(), value]),
  );
}

export function shaderText(name: string, generated: Generated = {}): string {
  const text = name.startsWith('generated/')
    ? generated[name.slice('generated/'.length)]
    : FILES[`../../../shaders/${name}.wgsl`];
  if (text === undefined) throw new Error(`There is no shader "${name}"`);
  return text;
}

/**
 * A shader with the text of those that it names in `// #include` lines. Each comes once. WGSL cannot pass a buffer to a
 * function, so `// #include FILE for NAME` takes a copy of the file in which BUFFER stands for that name.
 */
function withIncludes(line: string, generated: Generated, seen = new Set<string>()): string {
  if (seen.has(line)) return '';
  seen.add(line);
  const [name, buffer = 'BUFFER'] = line.split(' for ');
  return shaderText(name, generated)
    .replaceAll('BUFFER', buffer)
    .replace(/^\/\/ #include (.*\S)/gm, (_, included: string) => withIncludes(included, generated, seen));
}

export function withoutComments(source: string): string {
  return source.replace(/\/\/.*/g, '');
}

function fitsType(value: Constants[string] | undefined, type: string): boolean {
  if (Array.isArray(value) !== /^(vec|array)/.test(type)) return false;
  return [value].flat().every((entry) => {
    if (type.includes('bool')) return typeof entry === 'boolean';
    return type.includes('f32') ? Number.isFinite(entry) : Number.isInteger(entry);
  });
}

/** The whole text of a kernel. A constant that is missing, or does not fit its declared type, is an error. */
export function composeShader(name: string, constants: Constants, generated: Generated = {}): string {
  return withIncludes(name, generated).replace(
    /^const (\w+): (.+) = FROM_HOST;/gm,
    (_, constant: string, type: string) => {
      const value = constants[constant];
      if (!fitsType(value, type))
        throw new Error(`${name} needs the constant ${constant} as ${type}, but got ${value}`);
      const entries = [value].flat().map((entry) => (type.includes('f32') ? Number(entry).toExponential() : entry));
      return `const ${constant}: ${type} = ${Array.isArray(value) ? `${type}(${entries.join(', ')})` : entries[0]};`;
    },
  );
}

const UNROLLED_LOOP = /^( *)for \(var (\w+) = 0; \2 < (\w+); \2\+\+\) \{ \/\/ unrolled\r?\n([^]*?)^\1\}/gm;

/**
 * Writes out the loops marked `// unrolled`. WGSL cannot ask for that, and without it arrays and vectors that a loop
 * indexes leave their registers. The bound is the name of a whole-number constant, and the counter becomes a constant.
 */
export function unrollLoops(source: string): string {
  const expand = (text: string): string =>
    text.replace(UNROLLED_LOOP, (_, indent: string, counter: string, bound: string, body: string) => {
      const count = new RegExp(`^const ${bound}(?:: \\w+)? = (\\d+);`, 'm').exec(source)?.[1];
      if (count === undefined) throw new Error(`The bound ${bound} of an unrolled loop is not a whole number`);
      const inner = expand(body);
      const copies = Array.from(
        { length: Number(count) },
        (_, i) => `${indent}{ const ${counter} = ${i};\n${inner}${indent}}`,
      );
      return copies.join('\n');
    });
  return expand(source);
}
