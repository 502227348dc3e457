// The molecular gases, measured in flows.
import { nitrogenShockMiss, soundIn, tabled, transportOf } from '../support/molecules.js';
import { MOLECULES } from '../support/published.js';
import { atMost, near } from './checks.js';

export async function* molecules() {
  for (const species of Object.keys(MOLECULES)) {
    const [table, plates, wave] = [
      tabled(species),
      await transportOf(species),
      await soundIn(species),
    ];
    yield near(`${species}: viscosity, µPa s`, 1e6 * plates.viscosity, 1e6 * table.viscosity, 0.02);
    yield near(
      `${species}: conductivity, mW/(m K), in ${plates.sweeps} sweeps`,
      1e3 * plates.conductivity,
      1e3 * table.conductivity,
      0.02,
    );
    yield near(`${species}: speed of sound, m/s`, wave.sound, table.sound, 0.01);
    yield near(`${species}: bulk over shear viscosity`, wave.bulkViscosity, wave.given, 0.01);
  }
  yield atMost('Nitrogen shock at Mach 1.53: from Alsmeyer', await nitrogenShockMiss(), 0.03);
}
