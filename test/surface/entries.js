// The package's entry points, and the types that a program can reach through them.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ROOT = new URL('../../', import.meta.url);
const { name, exports } = JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8'));

export const ENTRIES = Object.entries(exports).map(([path, files]) => ({
  name: name + path.slice(1),
  code: new URL(files.default, ROOT).href,
  types: fileURLToPath(new URL(files.types, ROOT)),
}));

const program = ts.createProgram(
  ENTRIES.map(({ types }) => types),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023 },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const byName = (left, right) => (left.name < right.name ? -1 : 1);

function isOurs(declaration) {
  const file = declaration.getSourceFile();
  const topLevel = declaration.parent === file || ts.isVariableDeclaration(declaration);
  return topLevel && !program.isSourceFileFromExternalLibrary(file) && !file.fileName.includes('/node_modules/');
}

/** An entry's exports, types and values alike. */
export function exportsOf({ types }) {
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types))).sort(byName);
}

/** The package's own declarations that the exports name, directly or not, and that no entry exports. */
export function unexportedTypes() {
  const exported = ENTRIES.flatMap(exportsOf).map(original);
  const reached = new Set(exported);
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && original(symbol).declarations?.some(isOurs)) reached.add(original(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) symbol.declarations.forEach(visit);
  return [...reached].slice(exported.length).sort(byName);
}

export function declarationOf(symbol) {
  const { name, declarations } = original(symbol);
  const texts = declarations.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
  const text = texts.join('\n').replace(/^(export )?(declare )?/gm, '');
  return name === symbol.name ? text : `${symbol.name}: ${text}`;
}
