// From the top down. A module may import from its own layer and from those below it.
const LAYERS = [
  ['cli'],
  ['bench', 'plot'],
  ['index', 'record-batches', 'duckdb'],
  ['estimate', 'edit', 'repair', 'sql'],
  ['compress', 'decompress', 'table', 'pipeline'],
  ['indexes'],
  ['query'],
  ['order'],
  ['export', 'ingest'],
  ['store'],
  ['parquet'],
  ['arrow'],
  ['page'],
  ['columns'],
  ['encodings'],
  ['codecs'],
  ['kernels'],
  ['address', 'bytes', 'errors', 'io-error', 'printable', 'start-thread', 'types', '[a-z]+-types'],
];

const modulesOf = (names) => `^src/(${names.join('|')})(/|\\.ts$)`;

export default {
  forbidden: [
    // Types may refer to each other, as a tree of encodings must: those imports are gone at run time.
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    ...LAYERS.slice(1).map((layer, above) => ({
      name: `${layer[0]}-imports-downward`,
      severity: 'error',
      from: { path: modulesOf(layer) },
      to: {
        path: modulesOf(LAYERS.slice(0, above + 1).flat()),
        // The table hands its cursor down to these three, so they may name its type.
        ...(['indexes', 'query', 'order'].includes(layer[0]) && { dependencyTypesNot: ['type-only'] }),
      },
    })),
    {
      name: 'every-module-has-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^src/', pathNot: modulesOf(LAYERS.flat()) },
    },
    {
      name: 'no-development-packages',
      severity: 'error',
      from: {},
      to: { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['npm-peer'] },
    },
    {
      name: 'duckdb-is-optional',
      severity: 'error',
      from: { pathNot: modulesOf(['duckdb']) },
      to: { path: '@duckdb/', dynamic: false, dependencyTypesNot: ['type-only'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
