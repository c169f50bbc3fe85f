/**
 * Gives each of `count` columns a unique name. The first use of a name in the header always keeps it, so
 * `a,a,a_1` becomes `a,a_2,a_1`. A column with no name is called after its position.
 */
export function columnNames(header: readonly string[], count: number): string[] {
  const written = Array.from({ length: count }, (_, position) => header[position]?.trim() ?? '');
  const unclaimed = new Set(written.filter((name) => name !== ''));
  const taken = new Set(unclaimed);
  const lastSuffix = new Map<string, number>();

  return written.map((name, position) => {
    if (unclaimed.delete(name)) return name;
    const stem = name || `column${position}`;
    let suffix = lastSuffix.get(stem) ?? 0;
    let unique = stem;
    while (taken.has(unique)) unique = `${stem}_${++suffix}`;
    lastSuffix.set(stem, suffix);
    taken.add(unique);
    return unique;
  });
}
