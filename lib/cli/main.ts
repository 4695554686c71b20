import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json';
import { systemNames } from '../field/systems';
import { builtInDrivers, dialects, framings, protocols } from '../model/link-settings';
import { schemeNames } from '../model/links';
import { InputError } from '../util/errors';
import { logKinds } from '../wire/history';
import { roles } from '../wire/roles';

const wholeOption = (flags: string, help: string, noun: string, lowest: number, highest: number): Option =>
  new Option(flags, help).argParser((value) => {
    if (/^\d+$/.test(value) && Number(value) >= lowest && Number(value) <= highest) return Number(value);
    throw new InvalidArgumentError(`${noun} is a number from ${lowest} to ${highest}.`);
  });
const portOption = (fallback: number, lowest: number, help: string): Option =>
  wholeOption('--port <n>', help, 'A port', lowest, 65535).default(fallback);
const viewerPort = (): Option =>
  wholeOption('--viewer-port <n>', 'a second port, on which whoever signs in can only view', 'A port', 0, 65535);
const withTimes = (command: Command): Command =>
  command.option('--from <time>', `like "2026-12-20 14:05", in the site's time zone`).option('--to <time>');
const webPort = (): Option => portOption(8400, 0, 'the port for browsers; 0 takes any free one');
const dataOption = (): Option =>
  new Option('--data <dir>', 'the folder for the journal and accounts').default('signaldesk-data');

/** Loads a command's code only when it is run, so that a check does not pay for starting a server. */
function lazily<A extends unknown[]>(load: () => Promise<(...args: A) => unknown>): (...args: A) => Promise<void> {
  return async (...args) => {
    await import('../features');
    await (
      await load()
    )(...args);
  };
}

const program = new Command('signaldesk')
  .description(manifest.description)
  .version(manifest.version)
  .exitOverride()
  .showHelpAfterError();

program
  .command('demo')
  .description('run the simulator and the server together, on loopback, with accounts that need no password')
  .argument('[site]', 'a site folder (default: our own invented railway)')
  .addOption(webPort())
  .option('--data <dir>', 'keep the journal here (default: a temporary folder)')
  .addOption(viewerPort())
  .option('--no-trains', 'start empty, with no route set')
  .action(lazily(async () => (await import('./demo')).demo));

program
  .command('serve')
  .description('run the server alone, with real accounts')
  .argument('<site>', 'a site folder')
  .option('--host <host>', 'the address to listen on', '127.0.0.1')
  .addOption(webPort())
  .addOption(dataOption())
  .addOption(viewerPort())
  .option('--viewer-host <host>', 'the address of that port (default: as --host)')
  .addOption(
    wholeOption('--keep-days <n>', 'remove older entries from the journal (default: keep all)', 'That', 1, 36_500),
  )
  .addOption(
    wholeOption('--warn-free-mb <n>', "raise an alarm when the journal's disk has less room", 'That', 0, 1e9).default(
      500,
    ),
  )
  .option('--behind-proxy', 'a proxy in front provides TLS, and its X-Forwarded headers can be trusted')
  .option('--tls-cert <file>', 'serve HTTPS, with this PEM certificate and its chain')
  .option('--tls-key <file>', "that certificate's PEM key")
  .option('--oidc-issuer <url>', 'offer single sign-on through this OpenID Connect provider')
  .option('--oidc-client <id>', 'our client id there; its secret is read from SIGNALDESK_OIDC_SECRET')
  .option('--oidc-claim <name>', 'the claim that names the account (default: email)')
  .option('--log-json', 'print a line of JSON for each alarm, outcome, sign-in and change of a link')
  .addOption(
    new Option(
      '--cluster <urls>',
      'be one of several servers, which share these NATS nodes: nats://HOST:PORT,...',
    ).conflicts(['viewerPort', 'alone']),
  )
  .option('--name <name>', "this server's name in the cluster (default: its address)")
  .option('--url <url>', 'where browsers reach this server of the cluster (default: where it listens)')
  .addOption(new Option('--viewer', 'follow the cluster for read-only clients, with no field link').conflicts('rejoin'))
  .option('--alone', "run a cluster's data folder without the cluster; stop every other server first")
  .option('--rejoin', "make this server's journal the cluster's, after it has run alone")
  .action(lazily(async () => (await import('./serve')).serve));

program
  .command('demo-cluster')
  .description(
    'run three NATS nodes, two servers, a viewer server and the simulator on loopback, and break them at will',
  )
  .addOption(portOption(8400, 0, "the first server's port, which the other two follow; 0 takes any free ones"))
  .action(lazily(async () => (await import('./demo-cluster')).demoCluster));

program
  .command('simulate')
  .description("run the simulator alone, listening where the site's links point")
  .argument('<site>', 'a site folder')
  .option('--host <host>', 'listen on this address instead, which need not be loopback')
  .option(
    '--serial <link=device>',
    "use this device for a serial link: the other end of the server's cable. A side is LINK/A or LINK/B",
    (pair: string, all: string[] = []) => [...all, pair],
  )
  .option('--record <file>', 'add a line of JSON to this file for each change of a control, and of who is writing')
  .option('--no-trains', 'start empty')
  .action(lazily(async () => (await import('./simulate')).simulate));

withTimes(program.command('log'))
  .description('print the log as CSV, oldest first')
  .addOption(dataOption())
  .option('--object <name>')
  .addOption(new Option('--kind <kind>').choices(logKinds))
  .option('--user <name>')
  .option('--text <words>')
  .action(lazily(async () => (await import('./journal')).printLog));

withTimes(program.command('export'))
  .description('write a period of the journal as one file, for "signaldesk replay"')
  .addOption(dataOption())
  .requiredOption('--out <file>', 'the file to create')
  .action(lazily(async () => (await import('./journal')).exportReplay));

program
  .command('replay')
  .description('replay an exported period, a backup or a journal in the browser')
  .argument('<file>')
  .addOption(webPort())
  .action(lazily(async () => (await import('./replay')).replay));

program
  .command('verify')
  .description('check that no entry of the journal has been altered')
  .argument('[file]', "an exported period or a backup (default: the data folder's journal)")
  .addOption(dataOption())
  .option('--seal <seal>', 'a seal that this command printed before, which the journal must still hold')
  .action(lazily(async () => (await import('./journal')).verifyJournal));

program
  .command('backup')
  .description('copy the journal and accounts, whether or not the server is running')
  .addOption(dataOption())
  .requiredOption('--out <dir>', 'the folder to create')
  .action(lazily(async () => (await import('./journal')).backUp));

program
  .command('debrief')
  .description("print the debrief of the latest exercise in a demo's journal")
  .requiredOption('--data <dir>', 'the folder that the demo was given')
  .option('--all', 'every exercise in it')
  .option('--json', 'print a JSON list')
  .action(lazily(async () => (await import('./debrief')).printDebrief));

program
  .command('init')
  .description('write a small working site to start from')
  .argument('[site]', 'the folder to create', 'my-site')
  .addOption(new Option('--system <system>', 'the field system of its link').choices(systemNames).default('microlok'))
  .addOption(new Option('--protocol <protocol>', 'for a system that has several').choices(protocols))
  .addOption(
    new Option('--naming <scheme>', "the naming scheme of its bit list (default: the system's usual one)").choices(
      schemeNames,
    ),
  )
  .option('--separate-controls', 'an interlocking with separate points and signal controls, and no route requests')
  .addOption(portOption(10001, 1, "the loopback port for the site's link; a standby takes the next"))
  .action(lazily(async () => (await import('./init')).init));

program
  .command('check')
  .description('report every problem in a site')
  .argument('<site>', 'a site folder')
  .option('--bits', 'also list every named bit as it was understood: its address, its sense and what it is for')
  .option('--json', 'print the report as JSON')
  .action(lazily(async () => (await import('./check')).check));

program
  .command('bits')
  .description("add what a site's bit lists lack, for a site that is to be simulated")
  .argument('<site>', 'a site folder')
  .action(lazily(async () => (await import('./check')).writeBits));

program
  .command('import')
  .description("make a site from another program's layout")
  .command('ts2')
  .description('make a site from a TS2 layout')
  .argument('<file>', 'a .json or .ts2 file')
  .requiredOption('--out <site>', 'the folder to create')
  .addOption(portOption(10001, 1, "the loopback port for the site's link"))
  .action(lazily(async () => (await import('./import')).importLayout));

const decode = program.command('decode').description('decode a capture');

decode
  .command('modbus')
  .description('decode Modbus frames')
  .argument('<file>', "JSON Lines of {t, dir, hex}, the master's first")
  .addOption(new Option('--framing <framing>').choices(framings).default('tcp'))
  .option('--json', 'print one line of JSON for each frame')
  .action(lazily(async () => (await import('./decode')).decodeModbusCapture));

decode
  .command('genisys')
  .description('decode GENISYS frames')
  .argument('<file>', 'JSON Lines of {t, dir, hex}')
  .addOption(new Option('--dialect <dialect>').choices(dialects).default('standard'))
  .option('--json', 'print one line of JSON for each frame')
  .action(lazily(async () => (await import('./decode')).decodeGenisys));

decode
  .command('td')
  .description("apply a recording of Network Rail's TD feed, and print the occupied berths")
  .argument('<file>', 'a JSON array of messages, or one array a line')
  .option('--json', 'print {berths: {"AREA:BERTH": description}}')
  .action(lazily(async () => (await import('../features/describer/server/decode-td')).decodeTd));

program
  .command('driver')
  .description("work on a site's own driver")
  .command('test')
  .description('run the conformance suite on a driver module, over a loopback socket')
  .argument('<driver>', `a module, or one of our own: ${builtInDrivers.join(', ')}`)
  .option('--option <name=value>', "one of the link's options", (pair: string, all: string[] = []) => [...all, pair])
  .action(lazily(async () => (await import('./driver')).testDriver));

program
  .command('reference')
  .description('print every kind of object, with its bit names, alarms and commands, as Markdown')
  .action(lazily(async () => (await import('./reference')).printReference));

program
  .command('user')
  .description('manage accounts')
  .command('add')
  .description('add an account; asks for the password, or reads it from standard input')
  .argument('<name>')
  .addOption(new Option('--role <role>').choices(roles).makeOptionMandatory())
  .option('--no-password', 'for single sign-on alone')
  .addOption(dataOption())
  .action(lazily(async () => (await import('./user')).addUser));

// Output piped to `head` is cut off by design.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const expected = error instanceof InputError || (error instanceof Error && 'syscall' in error);
  if (error instanceof Error && error.name === 'SqliteError')
    console.error(`A file of the data folder cannot be used: ${error.message}`);
  else console.error(expected ? error.message : error);
  process.exit(1);
}
