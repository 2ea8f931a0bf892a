import * as z from "zod";
import { manifestSchema, rowSchema } from "../../catalog/schema.ts";
import { LATEST_TABLE, TABLES } from "../../catalog/tables.ts";
import { winnerRowSchema } from "../../catalog/winners/schema.ts";
import { operation } from "../operation.ts";
import { TABLE_VERSIONS } from "../parameters/table.ts";
import { common } from "../replies/schemas.ts";

const PATH = "/v1/tables";

export const manifestOperation = operation({
  path: PATH,
  command: "tables",
  methods: ["GET"],
  summary: "The table versions",
  description: "The latest version's manifest, and under `versions` the manifest of every version.",
  example: {},
  parameters: z.object({}),
  reply: z.object({ ...manifestSchema.shape, versions: z.array(manifestSchema), ...common }),
  prepare: () => ({
    query: {},
    lookup: true,
    run: ({ link }) => ({
      ...LATEST_TABLE.manifest,
      versions: TABLES.map(({ manifest }) => manifest),
      warnings: [],
      links: {
        self: link(PATH),
        ...Object.fromEntries(TABLE_VERSIONS.map((version) => [`v${version}`, link(`${PATH}/${version}`)])),
      },
    }),
  }),
});

export const tableOperations = TABLES.map(({ manifest, rows, winners }) => {
  const path = `${PATH}/${manifest.version}`;
  return operation({
    path,
    command: `tables-${manifest.version}`,
    methods: ["GET"],
    summary: `Table version ${manifest.version}, whole`,
    description: "The manifest and every row, as they are stored. A version never changes.",
    example: {},
    parameters: z.object({}),
    reply: z.object({
      version: z.int(),
      manifest: manifestSchema,
      rows: z.array(rowSchema).readonly(),
      winners: z.array(winnerRowSchema).optional().describe("From version 2 on: the winners by simulation."),
      ...common,
    }),
    prepare: () => ({
      query: {},
      lookup: true,
      immutable: true,
      // The winners go into the reply as the text that they are kept in. Parsing them would outlast the Free plan's time.
      file: winners
        ? (reply) => ({
            type: "application/json",
            text: `${JSON.stringify(reply).slice(0, -1)},"winners":${winners.text}}`,
          })
        : undefined,
      run: ({ link }) => ({
        version: manifest.version,
        manifest,
        rows,
        warnings: [],
        links: { self: link(path) },
      }),
    }),
  });
});
