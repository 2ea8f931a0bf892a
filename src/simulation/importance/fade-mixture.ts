/** The mixture from which the kernel draws the gains: the tables of kernel/fades.ts, and the shares of its families. */
import type { Hermitian } from "../../numerics/hermitian.ts";
import { listOf, sum } from "../../numerics/lists.ts";
import type { WorkMeter } from "../../numerics/work-meter.ts";
import type { Bias, FrameSimulator } from "../frame-simulator.ts";
import { Arena } from "../setup/arena.ts";
import {
  type ChosenTerm,
  type FadeChoice,
  type FadeMatrix,
  PULLS,
  pairWork,
  termWork,
} from "./fade-choice.ts";
import { modeTable } from "./mode-tables.ts";

/** Four doubles: one for each of the frames that are weighed together. */
const QUAD = 32;
const TERM_BYTES = 32;

/** A matrix as tx² reals, arranged so that a plain dot product with a block's gram gives the squared distance. */
function formOf({ size, real, imaginary }: Hermitian): Float64Array {
  return real.map((part, at) => {
    const order = Math.floor(at / size) - (at % size);
    return order === 0 ? part : 2 * (order < 0 ? part : imaginary[at]);
  });
}

/** Places one table made of many, and returns the address of each. */
function placeAll(tables: readonly Float64Array[], arena: Arena): number[] {
  const whole = new Float64Array(sum(tables.map(({ length }) => length)));
  const address = arena.place(whole);
  let at = 0;
  return tables.map((table) => {
    whole.set(table, at);
    at += table.length;
    return address + 8 * (at - table.length);
  });
}

export class FadeMixture {
  readonly bias: Bias;
  readonly choice: FadeChoice;
  /** By family: the total of its terms' masses, which turns its sum in the kernel into a density. */
  readonly masses: Float64Array;
  /** By family, as they were last set, so that another code can be given the same. */
  shares: readonly number[] = [];
  private readonly header = new Float64Array(8);
  private readonly cumulative: Float64Array;
  private readonly factors: Float64Array;

  constructor(simulator: FrameSimulator, choice: FadeChoice, meter: WorkMeter) {
    const { rx, tx, blocks } = simulator.plan.layout;
    const { terms, kinds, gamma } = choice;
    const families = PULLS.length * kinds;
    const members = sum(terms.map((term) => term.blocks.length));
    meter.spend(30_000 + 500 * members);
    this.choice = choice;
    this.masses = new Float64Array(families);
    for (const { kind, masses } of terms)
      for (const [pull, mass] of masses.entries()) this.masses[PULLS.length * kind + pull] += mass;
    this.cumulative = new Float64Array(PULLS.length * terms.length);
    this.factors = new Float64Array(families);

    const arena = new Arena(meter, simulator.plan.arena);
    const { memberWords, pairWords } = this.placeMatrices(terms, blocks, tx, arena, meter);
    const records = new DataView(new ArrayBuffer(TERM_BYTES * terms.length));
    let member = arena.words(memberWords);
    terms.forEach(({ weight, kind, stride, blocks: met }, at) => {
      const shifts = blocks / stride;
      records.setFloat64(TERM_BYTES * at, weight / shifts, true);
      [QUAD * PULLS.length * kind, shifts, stride, member, member + 16 * met.length].forEach(
        (word, place) => {
          records.setInt32(TERM_BYTES * at + 8 + 4 * place, word, true);
        },
      );
      member += 16 * met.length;
    });
    this.header[0] = PULLS[0] * gamma;
    new Int32Array(this.header.buffer, 16).set([
      ...[terms.length, arena.place(new Float64Array(records.buffer)), arena.place(this.cumulative)],
      ...[families, arena.place(this.factors), pairWords.length / 4, arena.words(pairWords)],
      ...[arena.reserve(QUAD * tx * tx * blocks), arena.reserve(QUAD * (families + 1))],
    ]);
    const fields = {
      mixture: arena.place(this.header),
      latentGains: arena.rows(2 * rx * tx * blocks),
      holdsGains: 1,
    };
    meter.keep(arena.bytes);
    const fading = (members / terms.length) * tx * rx * (8 + 2 * tx);
    const weighing = sum(terms.map(({ stride, blocks: met }) => termWork(blocks / stride, met.length)));
    const workPerError =
      30 + 2 * families + blocks * rx * tx * (tx + 1) + (pairWords.length / 4) * pairWork(tx) + weighing;
    this.bias = { arena, fields, families, workPerDraw: 40 + fading, workPerError };
  }

  /** Sets the families' shares. What they leave of 1 is the share of untouched gains. */
  setShares(shares: readonly number[]): void {
    this.shares = shares;
    this.header[1] = 1 - sum(shares);
    this.factors.set(shares.map((share, family) => share / this.masses[family]));
    let total = 0;
    this.choice.terms.forEach(({ kind, masses }, term) => {
      masses.forEach((mass, pull) => {
        const family = PULLS.length * kind + pull;
        total += shares[family] * (mass / this.masses[family]);
        this.cumulative[PULLS.length * term + pull] = total;
      });
    });
    this.bias.arena.markChanged();
  }

  /** A matrix of a term that can shift is measured in every block, and its values are laid out twice in a row. */
  private placeMatrices(
    terms: readonly ChosenTerm[],
    blocks: number,
    tx: number,
    arena: Arena,
    meter: WorkMeter,
  ): { memberWords: number[]; pairWords: number[] } {
    const matrices = [...new Set(terms.flatMap((term) => term.blocks.map(({ matrix }) => matrix)))];
    meter.spend(matrices.length * (1000 + 40 * tx * tx + 100 * blocks));
    const numbers = new Map<FadeMatrix, number>(matrices.map((matrix, at) => [matrix, at]));
    const modes = placeAll(
      matrices.map((matrix) => modeTable(matrix.modes)),
      arena,
    );
    const forms = placeAll(
      matrices.map(({ entries }) => formOf(entries)),
      arena,
    );
    const places = new Map<number, number>();
    const pairWords: number[] = [];
    const placeOf = (number: number, block: number, shifting: boolean): number => {
      const key = number * (blocks + 1) + (shifting ? blocks : block);
      if (!places.has(key)) {
        const values = arena.reserve(QUAD * (shifting ? 2 * blocks : 1));
        places.set(key, values);
        for (const [at, own] of (shifting ? listOf(blocks, (each) => each) : [block]).entries())
          pairWords.push(
            QUAD * tx * tx * own,
            forms[number],
            values + QUAD * at,
            values + QUAD * (shifting ? at + blocks : at),
          );
      }
      return (places.get(key) as number) + (shifting ? QUAD * block : 0);
    };
    const memberWords = terms.flatMap(({ stride, blocks: met }) =>
      met.flatMap(({ block, matrix }) => {
        const number = numbers.get(matrix) as number;
        return [
          placeOf(number, block, stride < blocks),
          block,
          modes[number],
          matrix.modes.eigenvalues.length,
        ];
      }),
    );
    return { memberWords, pairWords };
  }
}
