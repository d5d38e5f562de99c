import type { Case } from '../../case/schema';
import { lengthUnitOf } from '../../model/unit-names';
import { byId } from './dom';

/** As the case says, or as its gravity gives away. */
function describeUnits(definition: Case): string {
  if (definition.units) return definition.units;
  const length = lengthUnitOf(definition);
  return length
    ? `Lengths are in ${length === 'm' ? 'metres' : 'feet'}, and times in seconds.`
    : 'Numbers are in whatever units the case was written in. Its key “units” can name them.';
}

export function showAbout(definition: Case): void {
  const { title = 'Your case', description = '' } = definition;
  byId('case-title').textContent = title;
  byId('case-description').textContent = description;
  byId('case-units').textContent = describeUnits(definition);
  document.title = `${title} · allmach`;
}
