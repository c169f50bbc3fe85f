import { NO_SQLITE } from '../../bench/sqlite.js';
import { printable } from '../../printable.js';
import { grid } from '../grid.js';
import { counted, formatBytes, formatSeconds } from '../quantities.js';
import type { Suite } from './suite.js';

export const updatesSuite: Suite = {
  flag: '--updates',
  description: 'inserts, updates and deletes beside SQLite, with every commit synced',
  async run(path, palette, { key, pageSize }) {
    const { CHANGES, compareUpdates } = await import('../../bench/updates.js');
    const report = await compareUpdates(path, { key: key?.split(','), pageSize });
    const { sqlite, vacuum } = report;
    const titles = ['rows', 'file grows by', 'frc', ...(sqlite ? ['SQLite', 'SQLite, WAL'] : [])];
    const rows = CHANGES.map((kind) => {
      const change = report.changes[kind];
      const times = [change.frc, ...Object.values(change.sqlite ?? {})].map(formatSeconds);
      return [kind.replace('Many', ''), change.rows.toFixed(1), formatBytes(change.addedBytes), ...times];
    });
    const lines = [
      `${counted(report.rows, 'row')}, with a B-tree on ${printable(report.key.join(', '))}`,
      '',
      ...grid([{ title: 'one commit' }, ...titles.map((title) => ({ title, alignRight: true }))], rows, palette),
      '',
      `Then vacuum: ${formatBytes(vacuum.bytesBefore)} to ${formatBytes(vacuum.bytes)}, in ${formatSeconds(vacuum.seconds)}.`,
      palette.dim(sqlite ? `Medians, taken in turns. ${sqlite}, with synchronous = full.` : `Medians. ${NO_SQLITE}`),
    ];
    return { report, lines };
  },
};
