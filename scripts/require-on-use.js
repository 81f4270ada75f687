/**
 * A bundler plugin that turns `import('package')` into a `require`, since Jest cannot run the first without a
 * flag. The bundler's own option for this would also turn the imports of users' modules, which may be ES modules.
 */
export const requireOnUse = {
  name: 'require-on-use',
  renderChunk: (code) =>
    code.replace(
      /\bimport\(("[^"]+")\)/g,
      'Promise.resolve().then(() => ({ ...require($1), default: require($1) }))',
    ),
};
