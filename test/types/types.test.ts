// The built declarations, as a program meets them.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/processes.ts';

const programs = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.mts'))
  .map((file) => path.join(import.meta.dirname, file));
const entries = ['index.d.cts', 'cluster.d.cts'].map((file) => path.join(ROOT, 'dist', file));
const program = ts.createProgram([...programs, ...entries], {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
});

it.each(programs.map((file) => [path.basename(file), file]))(
  '%s compiles, but for its marked mistakes',
  (_, file) => {
    const source = program.getSourceFile(file);
    const errors = program
      .getSemanticDiagnostics(source)
      .map(
        ({ start, messageText }) =>
          `line ${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
      );
    expect(errors).toEqual([]);
  },
);

it("every class's options have a type that is exported", () => {
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = entries
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))))
    .map(resolved);
  const typesNamedIn = (node) => [
    ...(ts.isTypeReferenceNode(node) ? [resolved(checker.getSymbolAtLocation(node.typeName))] : []),
    ...node.getChildren().flatMap(typesNamedIn),
  ];
  const isOurs = ({ declarations: [first] }) => !first.getSourceFile().fileName.includes('node_modules');

  const uses = exported
    .filter(({ flags }) => flags & ts.SymbolFlags.Class)
    // A matrix is built from its values, and has no options.
    .filter((Class) => !checker.getDeclaredTypeOfSymbol(Class).getProperty('to2DArray'))
    .flatMap((Class) =>
      checker
        .getTypeOfSymbol(Class)
        .getConstructSignatures()
        .flatMap(({ parameters }) =>
          parameters.flatMap(({ valueDeclaration }) => typesNamedIn(valueDeclaration)),
        )
        .filter((type) => type.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias) && isOurs(type))
        .map((type) => ({ use: `${Class.name}: ${type.name}`, isExported: exported.includes(type) })),
    );
  expect(uses.map(({ use }) => use)).toContain('GroupKFold: KFoldOptions');
  expect(uses.filter(({ isExported }) => !isExported).map(({ use }) => use)).toEqual([]);
});
