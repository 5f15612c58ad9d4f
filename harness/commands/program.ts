import { Command, Option } from 'commander';
import { version } from '../../common/paths.js';
import {
  collect,
  journeyOptions,
  launchOptions,
  shard,
  stepOptions,
  wholeNumber,
  withContractOption,
  withDeviceOptions,
  withKeystoreOption,
  withMappingOption,
} from './options.js';

/** Loads a command's file only when it runs, so that no command pays for another's dependencies. */
function lazy<Args extends unknown[]>(load: () => Promise<{ run: (...args: Args) => Promise<number> }>) {
  return async (...args: unknown[]): Promise<void> => {
    process.exitCode = await (await load()).run(...(args as Args));
  };
}

export const program = new Command('backcourt')
  .description('Test how an Android app uses the network.')
  .version(version)
  .showHelpAfterError('Add --help for usage.')
  .exitOverride();

withContractOption(withDeviceOptions(program.command('test')))
  .description('run WebdriverIO specs; with no app and no config, the sample suite')
  .argument('[specs...]', 'spec files, folders or globs')
  .option('--app <apk>', 'the APK to test')
  .option(
    '--config <file>',
    'a WebdriverIO config that uses withBackcourt (default: wdio.conf.ts or .js, if there is one)',
  )
  .addOption(new Option('--reset <when>', 'when the app and the server start afresh').choices(['test', 'file', 'none']))
  .option(
    '--look-ahead <ms>',
    "run the app's timers this far after a test; 0 is off (default: 5000)",
    wholeNumber(0, 86_399_999),
  )
  .option('--grep <pattern>', 'run only the tests whose title fits')
  .option('--watch', 'keep the device warm, and run again when a spec or a fixture is saved')
  .option('--workers <n>', 'run this many spec files side by side (default: one for each --device)', wholeNumber(1, 64))
  .option('--shard <i/n>', 'run only the i-th of n shares of the spec files', shard)
  .option('--results <dir>', 'the folder for the report, its timelines and JUnit XML (default: backcourt-results)')
  .option('--debug', 'stop at each failure, with the app alive in a page and no time limit')
  .option('--no-browser', "with --debug, only print the page's address")
  .option('--step-screens', "keep the screen after each step for a failed test's report, on any device")
  .action(lazy(() => import('./test/command.js')));

launchOptions(withContractOption(withDeviceOptions(program.command('open'))))
  .description('show an app and its traffic in a browser, and record a spec by using it')
  .argument('[apk]', "the app (default: the config's, or else the sample app)")
  .option('--config <file>', 'the config that the spec will run under (default: wdio.conf.ts or .js, if there is one)')
  .option('--no-browser', "only print the page's address")
  .action(lazy(() => import('./open.js')));

withMappingOption(program.command('report'))
  .description('write one HTML report from saved results, such as those of several shards or of a killed run')
  .argument('[folders...]', 'results folders, or a folder that holds some (default: backcourt-results)')
  .option('-o, --out <file>', 'where to write it (default: backcourt-results/report.html)')
  .option('--open', 'open it in the browser')
  .action(lazy(() => import('./report.js')));

journeyOptions(program.command('trace'))
  .description('launch an app, do the steps in order, and print what its network layer did')
  .option('--json', 'print JSON')
  .action(lazy(() => import('./trace.js')));

journeyOptions(program.command('audit'))
  .description('repeat a journey with each request under each fault, and report what broke')
  .option('--spec <file>', 'follow the tests of this spec, in place of steps')
  .option('--route <route>', 'audit only the requests that fit; may be repeated', collect)
  .option('--fault <names>', 'try only these faults, with commas between them', collect)
  .option('--shard <i/n>', 'do one part of the audit', shard)
  .option('--baseline <file>', 'the findings that are accepted')
  .option('--accept', "add this audit's findings to the baseline")
  .option('--write-specs <folder>', 'write a spec that reproduces each finding')
  .option('--results <folder>', 'where the report goes (default: backcourt-results)')
  .option('--json', 'print JSON')
  .action(lazy(() => import('./audit/command.js')));

journeyOptions(program.command('init'))
  .description('launch an app, and write a config, fixtures and a first spec for it')
  .option('--record <host>', 'fetch real replies from this host; may be repeated', collect)
  .action(lazy(() => import('./init/command.js')));

withDeviceOptions(program.command('doctor'))
  .description('check this machine, and that an app on the device reaches the mock')
  .argument('[apk]', 'the app to try (default: the sample app)')
  .addOption(
    new Option(
      '--conformance',
      'run a short suite on --device and on the embedded device, and print each difference',
    ).conflicts('mapping'),
  )
  .option('--json', 'print JSON')
  .action(lazy(() => import('./doctor/command.js')));

withKeystoreOption(withMappingOption(program.command('instrument')))
  .description('write a copy of an APK with the probe woven in; never ship that copy')
  .argument('<apk>')
  .option('-o, --out <file>', 'where to write it (default: NAME-backcourt.apk in this folder)')
  .option('--force', 'replace that file if it exists')
  .option('--json', 'print JSON')
  .action(lazy(() => import('./instrument.js')));

withContractOption(program.command('serve'))
  .description('run the mock server alone')
  .argument('[paths...]', 'fixture files or folders')
  .option('--port <n>', 'the port (default: a free one)', wholeNumber(0, 65535))
  .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
  .option('--allow-host <name>', 'another host name under which the admin API answers', collect)
  .option('--seed <n>', 'the seed of random values in templates', wholeNumber(0))
  .option('--http2', 'offer HTTP/2 to clients that come by HTTPS')
  .option('--no-watch', 'do not reload when a file changes')
  .option('--quiet', 'do not log each request')
  .action(lazy(() => import('./serve.js')));

withContractOption(program.command('check'), 'the fixtures are')
  .description('report every mistake in fixtures')
  .argument('<paths...>', 'fixture files or folders')
  .option('--strict', 'fail on warnings too')
  .option('--json', 'print JSON')
  .action(lazy(() => import('./check.js')));

stepOptions(program.command('record'))
  .description('pass traffic on to these hosts, and no others, and write it down as fixtures')
  .argument('<upstreams...>', 'hosts, such as api.example.test or http://localhost:3000')
  .option('-o, --out <folder>', 'where to write the fixtures', 'fixtures')
  .option('--port <n>', 'the port (default: a free one)', wholeNumber(0, 65535))
  .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
  .addOption(new Option('--missing', 'record only what no stub in that folder answers').conflicts('force'))
  .option('--app <apk>', 'launch this app, do the steps, and record what it asks for')
  .option('--force', 'replace an earlier recording')
  .option('--ignore <name>', 'a parameter or field not to match on, such as a timestamp; may be repeated', collect)
  .option('--redact <name>', 'another header, parameter or field that is secret; may be repeated', collect)
  .option('--keep <name>', 'one that is not secret, though it looks so; may be repeated', collect)
  .option('--keep-secrets', 'replace nothing')
  .action(lazy(() => import('./record.js')));

program
  .command('node')
  .description('run Appium for tests on another machine, or behind a Selenium Grid, and print its URL')
  .option('--adb', "also offer this machine's emulators and phones, through UiAutomator2")
  .option('--port <n>', 'the port; 0 for a free one', wholeNumber(0, 65535), 4723)
  .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
  .action(lazy(() => import('./node.js')));

program
  .command('import')
  .description('turn WireMock roots, HAR files, nock recordings and OpenAPI descriptions into native fixtures')
  .argument('<paths...>', 'files or folders')
  .option('-o, --out <folder>', 'where to write them', 'fixtures')
  .option('--host <name>', 'of a recording, keep only the requests to this host', collect)
  .option('--keep-cookies', 'keep the Set-Cookie headers of a HAR file')
  .option('--force', 'replace files that are already there')
  .action(lazy(() => import('./import.js')));

program
  .command('export')
  .description('print fixtures as nock definitions')
  .argument('<paths...>', 'fixture files or folders')
  .addOption(new Option('--to <format>', 'the format').choices(['nock']).default('nock'))
  .option('--origin <url>', 'the origin of stubs that name no host, such as https://api.example.test')
  .option(
    '--repeat <n>',
    'how many definitions stand for a reply that never runs out (default: 1)',
    wholeNumber(1, 1000),
  )
  .option('--skip-unsupported', 'leave out, with a warning, the stubs that nock cannot express')
  .action(lazy(() => import('./export.js')));
