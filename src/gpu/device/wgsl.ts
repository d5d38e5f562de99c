const FILES = import.meta.glob<string>('../../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true });

/** Compile-time values. A number becomes an abstract literal; a list of three becomes a vector. */
export type Constants = Record<string, number | boolean | number[] | boolean[]>;

/** A file of `shaders/`, after the files that it names in `// #include` lines. Each comes once. */
function withIncludes(name: string, seen: Set<string>): string {
  if (seen.has(name)) return '';
  seen.add(name);
  const source = FILES[`../../../shaders/${name}.wgsl`];
  if (source === undefined) throw new Error(`There is no shader "${name}"`);
  return source.replace(/^\/\/ #include (\S+)/gm, (_, included: string) => withIncludes(included, seen));
}

function literal(value: Constants[string]): string {
  if (Array.isArray(value)) return `vec3<${typeof value[0] === 'boolean' ? 'bool' : 'i32'}>(${value.join(', ')})`;
  return String(value);
}

/** Only the constants that a shader names are declared, so that problems which differ in others share pipelines. */
export function composeShader(name: string, constants: Constants, generated = ''): string {
  const source = `${withIncludes(name, new Set())}\n${generated}`;
  const words = new Set(source.replace(/\/\/.*/g, '').match(/\w+/g));
  const declarations = Object.entries(constants)
    .filter(([constant]) => words.has(constant))
    .map(([constant, value]) => `const ${constant} = ${literal(value)};\n`);
  return declarations.join('') + source;
}

const UNROLLED_LOOP = /^( *)for \(var (\w+) = 0; \2 < (\w+); \2\+\+\) \{ \/\/ unrolled\r?\n([^]*?)^\1\}/gm;

/**
 * Writes out the loops marked `// unrolled`. WGSL cannot ask for that, and without it arrays and vectors that a loop
 * indexes leave their registers. The bound is the name of a whole-number constant, and the counter becomes a constant.
 */
export function unrollLoops(source: string): string {
  const expand = (text: string): string =>
    text.replace(UNROLLED_LOOP, (_, indent: string, counter: string, bound: string, body: string) => {
      const count = new RegExp(`^const ${bound} = (\\d+);`, 'm').exec(source)?.[1];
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
