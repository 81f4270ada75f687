// Compares two declaration files by the type checker's own rules. Classes with private members are never
// assignable across copies, so objects and functions are compared part by part.
import ts from 'typescript';

const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
};

/** The ways in which a program that compiled against `releasedFile` could fail against `currentFile`. */
export function typeBreaks(releasedFile, currentFile) {
  const program = ts.createProgram([releasedFile, currentFile], OPTIONS);
  const checker = program.getTypeChecker();
  const breaks = [];
  const visited = new Set();

  const typeOf = (symbol) => checker.getTypeOfSymbol(symbol);
  const isOptional = (symbol) => Boolean(symbol.flags & ts.SymbolFlags.Optional);
  const isPublic = ({ name, valueDeclaration }) =>
    !/^(#|__@)/.test(name) &&
    !(
      valueDeclaration &&
      ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
    );
  const isObject = (type) => Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
  const isTuple = (type) => checker.isTupleType(type);
  const isOpen = (type) => Boolean(type.flags & ts.TypeFlags.Instantiable);
  const isWordList = (type) => type.isUnion() && type.types.every((each) => each.isStringLiteral());
  const erased = (type) => (type.isTypeParameter() ? (checker.getBaseConstraintOfType(type) ?? type) : type);
  const definedPart = (type) => erased(checker.getNonNullableType(erased(type)));
  const membersOf = (type) => (type.isUnion() ? type.types : [type]);
  const argumentsOf = (type) =>
    type.objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type) : [];

  /** `role` says who makes the value: the program ('input'), the library ('output'), or either ('declared'). */
  function compare(place, releasedType, currentType, role) {
    const [released, current] = [releasedType, currentType].map((type) =>
      role === 'output' ? type : erased(type),
    );
    const key = `${role} ${released.id} ${current.id}`;
    if (visited.has(key)) return;
    visited.add(key);
    // A list of words, such as the error codes, may grow.
    const isRead = role === 'output' && !isWordList(released);
    const [before, after] = isRead ? [released, current] : [definedPart(released), definedPart(current)];
    // In `T | undefined`, each file has a T of its own, so the two are compared by their constraints.
    const [given, taken] = isRead ? [current, released] : [released, current];
    const fits = membersOf(given).every((each) =>
      each.isTypeParameter() && !isRead
        ? checker.isTypeAssignableTo(before, after)
        : checker.isTypeAssignableTo(each, taken),
    );
    // What depends on a type argument is checked by the recorded programs, which supply one.
    if (isOpen(before)) return;
    if (!isObject(before) || !isObject(after)) {
      if (!fits && !(before.isUnion() && before.types.some(isGeneric)))
        breaks.push(
          `${place} was ${checker.typeToString(released)}, and is ${checker.typeToString(current)}`,
        );
    } else if (
      (before.target === after.target || [before, after].every(isTuple)) &&
      argumentsOf(before).length > 0
    ) {
      argumentsOf(before).forEach((each, i) => compare(`${place}<>`, each, argumentsOf(after)[i], role));
    } else if (before !== after) {
      compareMembers(place, before, after, role);
    }
  }

  function isGeneric(type) {
    return isOpen(type) || [...(type.aliasTypeArguments ?? []), ...argumentsOf(type)].some(isGeneric);
  }

  function compareMembers(place, released, current, role) {
    for (const member of released.getProperties().filter(isPublic)) {
      const kept = current.getProperty(member.name);
      if (!kept || !isPublic(kept)) breaks.push(`${place}.${member.name} is gone`);
      else if (member.name !== 'prototype')
        compare(`${place}.${member.name}`, typeOf(member), typeOf(kept), role);
    }
    for (const member of role === 'input' ? current.getProperties() : []) {
      const earlier = released.getProperty(member.name);
      if (isPublic(member) && !isOptional(member) && (!earlier || isOptional(earlier)))
        breaks.push(`${place}.${member.name} is now required`);
    }
    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      const [before, after] = [released, current].map((type) => checker.getSignaturesOfType(type, kind));
      // New overloads go first, so the released ones line up from the end.
      before.forEach((each, i) => compareSignatures(place, each, after.at(i - before.length), role));
    }
  }

  function compareSignatures(place, released, current, role) {
    if (!current) return breaks.push(`${place} has lost a signature`);
    const [given, returned] = role === 'input' ? ['output', 'input'] : ['input', 'output'];
    if (given === 'input' && current.minArgumentCount > released.minArgumentCount)
      breaks.push(`${place} needs more arguments`);
    released.parameters.forEach((parameter, i) => {
      if (current.parameters[i])
        compare(`${place}(${parameter.name})`, typeOf(parameter), typeOf(current.parameters[i]), given);
      else breaks.push(`${place} has lost the parameter ${parameter.name}`);
    });
    return compare(`${place}()`, released.getReturnType(), current.getReturnType(), returned);
  }

  const [released, current] = [releasedFile, currentFile].map((file) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    return new Map(
      symbols.map((each) => [
        each.name,
        each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each,
      ]),
    );
  });
  for (const [name, symbol] of released) {
    const kept = current.get(name);
    if (!kept) breaks.push(`${name} is gone`);
    else if (symbol.flags & ts.SymbolFlags.Value) compare(name, typeOf(symbol), typeOf(kept), 'output');
    else
      compare(
        name,
        checker.getDeclaredTypeOfSymbol(symbol),
        checker.getDeclaredTypeOfSymbol(kept),
        'declared',
      );
  }
  return breaks;
}
