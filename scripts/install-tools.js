// An install from the git URL fetches every devDependency, so those that the build does not need are listed
// in tools/ instead. This installs them if they are stale, and links them into the root's node_modules.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');
const TOOLS = path.join(ROOT, 'tools');
const STAMP = path.join(TOOLS, 'node_modules/.installed');

const manifestOf = (folder) => JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
const installed = (name) => path.join(TOOLS, 'node_modules', name);
const names = Object.keys(manifestOf(TOOLS).devDependencies);

/** npm prepares a git dependency by `npm install` in a new clone, and again for a command run in the user's project. */
function isCheckout() {
  const { npm_command: command, INIT_CWD: startedIn = '.' } = process.env;
  return existsSync(STAMP) || (command === 'ci' && realpathSync(startedIn) === ROOT);
}

/** An `npm install` in the root takes the links for strays, and removes some of what lies behind them. */
function isWhole() {
  const { packages } = JSON.parse(readFileSync(installed('.package-lock.json'), 'utf8'));
  return Object.keys(packages).every((folder) => existsSync(path.join(TOOLS, folder)));
}

function installIfStale() {
  const hash = createHash('sha256');
  for (const file of ['package.json', 'package-lock.json']) hash.update(readFileSync(path.join(TOOLS, file)));
  const digest = hash.digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === digest && isWhole()) return;
  // npm's output goes to stderr, since `npm pack` prints its result on stdout.
  execSync('npm ci --include=dev --prefer-offline --no-audit --no-fund', {
    cwd: TOOLS,
    stdio: ['ignore', 2, 2],
  });
  writeFileSync(STAMP, digest);
}

/** Links `name`, a path within node_modules, from the root's to that of the tools. */
function link(name) {
  const [from, to] = [path.join(ROOT, 'node_modules', name), installed(name)];
  if (!existsSync(to) || (existsSync(from) && realpathSync(from) === realpathSync(to))) return;
  rmSync(from, { recursive: true, force: true });
  mkdirSync(path.dirname(from), { recursive: true });
  symlinkSync(path.relative(path.dirname(from), to), from, 'junction');
}

/** Windows has scripts in .bin, which find their package from their own place. So a copy serves. */
function linkCommand(command) {
  if (process.platform !== 'win32') return link(`.bin/${command}`);
  const script = `.bin/${command}.cmd`;
  writeFileSync(path.join(ROOT, 'node_modules', script), readFileSync(installed(script)));
}

if (!process.argv.includes('--on-prepare') || isCheckout()) {
  installIfStale();
  for (const name of names) {
    link(name);
    const { bin = {} } = manifestOf(installed(name));
    for (const command of typeof bin === 'string' ? [path.basename(name)] : Object.keys(bin))
      linkCommand(command);
  }
}
