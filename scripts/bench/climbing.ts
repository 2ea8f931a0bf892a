/** The table's winners against ten seconds of hill climbing in random cells. It takes about a quarter of a CPU-hour. */
import { Piscina } from "piscina";
import { LATEST_TABLE } from "../../src/catalog/tables.ts";
import { linkCellKey, type WinnerRow } from "../../src/catalog/winners/schema.ts";
import { Random } from "../../src/numerics/random.ts";
import { shuffled } from "../support/shuffled.ts";
import type attempt from "./climbing-worker.ts";
import { median, type Report } from "./measure.ts";

/** Half of the cells are the bound's. A few of them are climbed from the bound's optimum too, to show that the climber can gain. */
const CELLS = { each: 30, control: 8 };
/** In dB. */
const MARGIN = 0.2;

export async function benchClimbing(report: Report): Promise<void> {
  const random = new Random(2);
  const rows: WinnerRow[] = LATEST_TABLE.winners?.all() ?? [];
  const coded = shuffled(
    rows.filter(({ states }) => states > 1),
    random,
  );
  const ofBound = coded.filter(({ byBound }) => byBound !== undefined);
  const pool = new Piscina({
    filename: new URL("./climbing-worker.ts", import.meta.url).href,
    minThreads: 2,
  });
  const climb = async (what: string, cells: readonly WinnerRow[], control: boolean): Promise<void> => {
    const results: Awaited<ReturnType<typeof attempt>>[] = await Promise.all(
      cells.map((row) =>
        pool.run({
          row,
          seed: 4 * random.word(),
          holders: control ? [row.byBound, row.byBound] : row.winners,
        }),
      ),
    );
    const gains = results.map((result) => Math.max(...result.gains));
    const over = gains.filter((gain) => gain > MARGIN).length;
    const most = Math.max(...gains);
    for (const [at, row] of cells.entries())
      if (!control && gains[at] > MARGIN / 2)
        console.log(`    ${linkCellKey(row)}: ${results[at].gains.map((gain) => gain.toFixed(2))}`);
    report({
      what,
      measured: `over ${MARGIN} dB in ${over} of ${cells.length}; at most ${most.toFixed(2)} dB; a median of ${median(results.map(({ tried }) => tried))} codes tried`,
      target: control ? "some" : "none",
      met: control ? over > 0 : over === 0,
    });
  };
  await climb("Gain over the winners, in the bound's cells", ofBound.slice(0, CELLS.each), false);
  await climb(
    "Gain over the winners, in the other cells",
    coded.filter(({ byBound }) => byBound === undefined).slice(0, CELLS.each),
    false,
  );
  await climb(
    "Control: gain over the bound's optimum, on 4 antennas",
    ofBound.filter(({ tx }) => tx === 4).slice(0, CELLS.control),
    true,
  );
  await pool.destroy();
}
