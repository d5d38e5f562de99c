import { z } from 'zod';
import { caseSchema } from './schema';

/** For editors. It describes the plain form of a case, not every spelling that is tolerated. */
export function caseJsonSchema(): object {
  // The file of a bed can stand for the grid, or for any part of it.
  const written = caseSchema.extend({ grid: caseSchema.shape.grid.partial().optional() });
  const schema = z.toJSONSchema(written, {
    target: 'draft-7',
    io: 'input',
    // Functions and typed arrays have no place in a file, and would match anything.
    unrepresentable: 'any',
    override: ({ jsonSchema }) => {
      if (jsonSchema.anyOf) jsonSchema.anyOf = jsonSchema.anyOf.filter((option) => Object.keys(option).length > 0);
    },
  });
  return { title: 'allmach case', ...schema };
}
