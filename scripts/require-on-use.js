/**
 * A bundler plugin that turns `import('package')` into a `require`, since Jest cannot run the first without a
 * flag. The bundler's own option for this would also turn the imports of users' modules, which may be ES modules.
 * A package that is an ES module alone is still imported on a Node that cannot require it.
 */
export const requireOnUse = {
  name: 'require-on-use',
  renderChunk: (code) =>
    code.replace(
      /\bimport\(("[^"]+")\)/g,
      (_, name) =>
        `Promise.resolve(${name}).then((name) => { try { return { ...require(${name}), default: require(${name}) }; }` +
        ` catch (error) { if (error.code !== "ERR_REQUIRE_ESM") throw error; return import(name); } })`,
    ),
};
