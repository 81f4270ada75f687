import { createRequire } from 'node:module';

/**
 * A `require` for packages that stay out of a user's bundle, and are looked for beside it.
 * A bundle in CommonJS has no `import.meta.url`.
 */
export const installedPackages = (): NodeJS.Require =>
  createRequire((import.meta.url as string | undefined) ?? __filename);
