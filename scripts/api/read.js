// The public API as plain data, read from the built declarations: what an editor shows on hover.
import path from 'node:path';
import ts from 'typescript';

const DIST = path.resolve(import.meta.dirname, '../../dist');
const ENTRIES = { ortholearn: 'index', 'ortholearn/solvers': 'solvers', 'ortholearn/cluster': 'cluster' };
/** These only carry types for the compiler, or serve our own composites. */
const PLUMBING =
  /^(__@|#|keepsViews$|outputForm$|takesLabelsOrClasses$|acceptsMissing$|takes(Weights|Groups)$)/;
const OPTION_PARAMETERS = ['options', 'given', 'definition', 'entries'];

const isOurs = (declaration) => declaration.getSourceFile().fileName.startsWith(DIST.replaceAll('\\', '/'));
const isPublic = (declaration) =>
  !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);

function docsOf(checker, symbol) {
  const tags = symbol.getJsDocTags(checker);
  const textsOf = (name) =>
    tags.filter((tag) => tag.name === name).map(({ text }) => ts.displayPartsToString(text));
  // A function's overloads each bring their comment, and the first is the one that describes it.
  const [{ text = '' } = {}] = symbol.getDocumentationComment(checker);
  return {
    text,
    fallback: textsOf('default')[0],
    example: textsOf('example')[0],
    parameters: textsOf('param'),
  };
}

/** A union of plain values is spelt out, and any other type is as it was declared. */
function typeOf(checker, symbol, [declaration]) {
  const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
  if (type.getCallSignatures().length > 0) return 'function';
  const constraint = checker.getBaseConstraintOfType(type) ?? type;
  const parts = (constraint.isUnion() ? constraint.types : [constraint]).map((part) =>
    checker.typeToString(part),
  );
  if (parts.every((part) => /^(".*"|number|string|true|false)$/.test(part)))
    return parts.sort().join(' | ').replace('false | true', 'boolean').replaceAll('"', "'");
  return declaration.type
    .getText()
    .replace(/\s+/g, ' ')
    .replace(/ \| undefined$|readonly |NoInfer<|(?<=NoInfer<.*)>$/g, '');
}

function fieldsOf(checker, type) {
  return checker.getPropertiesOfType(type).flatMap((symbol) => {
    const declarations = symbol.declarations ?? [];
    if (declarations.length === 0 || !declarations.every((each) => isOurs(each) && isPublic(each))) return [];
    const isMethod = declarations.some((each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each));
    return {
      name: symbol.name,
      ...docsOf(checker, symbol),
      type: declarations[0].type && typeOf(checker, symbol, declarations),
      call: isMethod ? callOf(declarations.at(-1)) : undefined,
      isRequired: !(symbol.flags & ts.SymbolFlags.Optional),
    };
  });
}

const callOf = ({ parameters }) =>
  `(${parameters.map((each) => `${each.name.getText().replace('given', 'options')}${each.questionToken || each.initializer ? '?' : ''}`).join(', ')})`;

/** What the class's constructor or the function takes, by its most general signature. */
function signatureOf(checker, type) {
  const signatures = [...type.getConstructSignatures(), ...type.getCallSignatures()];
  const signature = signatures.reduce((widest, each) =>
    each.parameters.length >= widest.parameters.length ? each : widest,
  );
  const bag = signature.parameters.find(({ name }) => OPTION_PARAMETERS.includes(name));
  const bagType = bag && checker.getNonNullableType(checker.getTypeOfSymbol(bag));
  const object = bagType?.isUnion()
    ? bagType.types.find((each) => !(each.flags & ts.TypeFlags.Number))
    : bagType;
  return {
    call: callOf(signature.declaration),
    isAsync: signature.getReturnType().symbol?.name === 'Promise',
    options: object ? fieldsOf(checker, object) : [],
  };
}

function describe(checker, entry, exported) {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const common = { name: exported.name, entry, ...docsOf(checker, symbol) };
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const members = () => fieldsOf(checker, declared).filter(({ name }) => !PLUMBING.test(name));
  if (symbol.flags & ts.SymbolFlags.Interface) return { ...common, kind: 'type', members: members() };
  if (symbol.flags & ts.SymbolFlags.TypeAlias) {
    const isWords = declared.isUnion() && declared.types.every((each) => each.isStringLiteral());
    return {
      ...common,
      kind: 'type',
      words: isWords ? declared.types.map(({ value }) => value).sort() : undefined,
    };
  }
  const signature = signatureOf(checker, checker.getTypeOfSymbol(symbol));
  return symbol.flags & ts.SymbolFlags.Class
    ? { ...common, ...signature, kind: 'class', members: members() }
    : { ...common, ...signature, kind: 'function' };
}

/** Every export of every entry point, each name once. */
export function readApi() {
  const fileOf = (entry) => path.join(DIST, `${ENTRIES[entry]}.d.cts`);
  const settings = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
  };
  const program = ts.createProgram(Object.keys(ENTRIES).map(fileOf), settings);
  const checker = program.getTypeChecker();
  const all = Object.keys(ENTRIES).flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry))))
      .map((symbol) => describe(checker, entry, symbol)),
  );
  return all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
}
