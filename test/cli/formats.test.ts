import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { describe, expect, test } from 'vitest';
import { formatGithub } from '../../server/src/formats/github';
import { app, keyless, mistyped, optional, sound, source } from './app';

const RELATED = source(
  '@Entity() export class Depot { @PrimaryColumn() id!: number;\n  @OneToMany(() => Haul, (haul) => haul.size) hauls!: Haul[]; }\n',
  '@Entity() export class Haul { @PrimaryColumn() id!: number;\n  @Column() size!: number; }\n',
);
const MIXED = { 'src/a.ts': source(optional('A'), mistyped('B')), 'src/z.ts': source(keyless('C')) };

describe('json', () => {
  test('has 1-based positions and paths from the current folder', () => {
    const { status, json, stderr } = app({ 'src/deep/depot.ts': RELATED }).run(
      ['check', '--format', 'json'],
      { cwd: 'src' },
    );
    const columnOf = (line, token) => RELATED.split('\n')[line - 1].indexOf(token) + 1;
    const [file, column, message] = [
      'deep/depot.ts',
      columnOf(3, 'size'),
      expect.stringContaining('Haul.size'),
    ];
    expect(json).toEqual({
      version: 1,
      findings: [
        {
          rule: 'inverse-not-relation',
          severity: 'error',
          message,
          file,
          line: 3,
          column,
          endLine: 3,
          endColumn: column + 4,
          related: [{ file, line: 5, column: columnOf(5, 'size'), message }],
        },
      ],
      summary: { files: 1, entities: 2, relations: 1, unresolved: 0 },
    });
    expect([status, stderr]).toEqual([1, '']);
  });
});

describe('sarif', () => {
  const schemas = path.join(
    path.dirname(createRequire(import.meta.url).resolve('@microsoft/jest-sarif')),
    'schemas',
  );
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
  const validate = ajv.compile(
    JSON.parse(readFileSync(path.join(schemas, 'sarif-2.1.0-rtm.5.json'), 'utf8')),
  );
  const errorsIn = (log) => (validate(log) ? [] : validate.errors);

  test('is valid, with the help of each rule', () => {
    const { json } = app({ ...MIXED, 'src/ü #1.ts': RELATED }).check('--format', 'sarif');
    expect(errorsIn(json)).toEqual([]);
    expect(errorsIn({ ...json, version: '2' })).not.toEqual([]);
    const [{ results, tool }] = json.runs;
    expect(results.map(({ level }) => level)).toEqual(['note', 'warning', 'error', 'error']);
    expect(results[3].locations[0].physicalLocation.artifactLocation.uri).toBe('src/%C3%BC%20%231.ts');
    for (const { ruleId, ruleIndex } of results)
      expect(tool.driver.rules[ruleIndex].help.markdown).toMatch(
        new RegExp(`^# ${ruleId}\\n[^]*## Corrected`),
      );
  });

  test('is valid without findings', () => {
    expect(errorsIn(app({ 'a.ts': source(sound('A')) }).check('--format', 'sarif').json)).toEqual([]);
  });

  test('has distinct fingerprints that outlast moved lines, another checkout and another current folder', () => {
    const fingerprints = (text, cwd) =>
      app({ 'src/a.ts': text })
        .run(['check', '--format', 'sarif'], { cwd })
        .json.runs[0].results.map((each) => each.partialFingerprints['ormlens/v1']);
    const before = fingerprints(source(keyless('A'), keyless('B')));
    expect(new Set(before).size).toBe(2);
    expect(fingerprints(source(keyless('New'), keyless('A'), '\n\n', keyless('B')), 'src').slice(1)).toEqual(
      before,
    );
  });
});

describe('github', () => {
  test('annotates each finding, with paths from the top of the checkout', () => {
    const { run, root } = app(MIXED);
    const { stdout, status } = run(['check', '--format', 'github'], {
      cwd: 'src',
      env: { GITHUB_WORKSPACE: root },
    });
    expect(stdout.split('\n')).toEqual([
      expect.stringMatching(/^::notice file=src\/a.ts,/),
      expect.stringMatching(/^::warning file=src\/a.ts,/),
      expect.stringMatching(
        /^::error file=src\/z.ts,line=3,endLine=3,col=14,endColumn=15,title=ormlens primary-key-missing::C /,
      ),
      '',
    ]);
    expect(status).toBe(1);
  });

  test("keeps the user's text from ending a property or starting a command", () => {
    const place = { file: path.resolve('/app/a,b:%\n.ts'), line: 1, column: 1, endLine: 2, endColumn: 1 };
    const findings = [{ ...place, rule: 'x', severity: 'error', message: '100%0A\r\n::error::b' }];
    expect(formatGithub({ findings, folder: path.resolve('/app') })).toBe(
      '::error file=a%2Cb%3A%25%0A.ts,line=1,endLine=2,title=ormlens x::100%250A%0D%0A::error::b\n',
    );
  });
});

describe('pretty', () => {
  const ESCAPE = '\x1b[';
  const TERMINAL = 'process.stdout.isTTY = process.stderr.isTTY = true;';

  test('puts errors first, and folds info unless asked for', () => {
    const { check } = app(MIXED);
    const { stdout } = check();
    expect(stdout.match(/^src\S+ +\w+/gm).map((line) => line.split(/ +/)[1])).toEqual(['error', 'warning']);
    expect(stdout).toMatch(/^ +1 {2}nullability-mismatch$/m);
    expect(stdout).toMatch(/1 error, 1 warning, 1 info in 2 files .*\n$/);
    expect(check('--verbose').stdout).toMatch(/^src\/a.ts\S+ +info/m);
  });

  test('puts the carets under the token, after tabs, wide characters and escapes', () => {
    const { stdout } = app({
      'a.ts': source('\t@Entity()\t/* 倉庫\x1b[2J */ export class Depot {}'),
    }).check();
    const [code, carets] = stdout.split('\n').filter((line) => line.includes('│'));
    expect(carets.indexOf('^^^^^')).toBe(code.indexOf('Depot') + '倉庫'.length);
    expect(stdout).not.toContain(ESCAPE);
  });

  test('gives a thousand findings about a line each, and ends with counts by rule', () => {
    const many = (make, prefix, length) => source(...Array.from({ length }, (_, at) => make(prefix + at)));
    const files = {
      'a.ts': many(optional, 'I', 800),
      'b.ts': many(mistyped, 'W', 100),
      'c.ts': many(keyless, 'E', 100),
    };
    const lines = app(files).check().stdout.split('\n');
    expect(lines.length).toBeLessThan(300);
    expect(lines.filter((line) => /^ *[bc]\.ts:/.test(line))).toHaveLength(200);
    expect(lines.slice(-12).join('\n')).toMatch(
      /100 {2}primary-key-missing[^]*100 {2}nullability[^]*800 {2}nullability/,
    );
  });

  test('has colours and progress on a terminal only, and no colours under NO_COLOR', () => {
    const { run, path: at } = app({ ...MIXED, 'terminal.cjs': TERMINAL });
    const piped = { NO_COLOR: undefined, FORCE_COLOR: undefined, TERM: 'xterm' };
    const terminal = { ...piped, NODE_OPTIONS: `--require ${JSON.stringify(at('terminal.cjs'))}` };
    const traits = (env) => {
      const { stdout, stderr } = run(['check'], { env });
      return { color: stdout.includes(ESCAPE), progress: /…\r/.test(stderr) };
    };
    expect(traits(piped)).toEqual({ color: false, progress: false });
    expect(traits({ ...piped, FORCE_COLOR: '1' })).toEqual({ color: true, progress: false });
    expect(traits(terminal)).toEqual({ color: true, progress: true });
    expect(traits({ ...terminal, NO_COLOR: '1' })).toEqual({ color: false, progress: true });
  });
});
