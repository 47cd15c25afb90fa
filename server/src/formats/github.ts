import { relativePath } from '../source/paths';
import { checkoutOf, type Report } from './report';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' };

/** Workflow commands, which GitHub Actions turns into annotations. */
export function formatGithub(report: Report): string {
  const top = checkoutOf(report);
  const lines = report.findings.map(({ rule, severity, message, file, line, column, endLine, endColumn }) => {
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = Object.entries({
      file: relativePath(top, file),
      line,
      endLine,
      ...columns,
      title: `ormlens ${rule}`,
    });
    const list = properties.map(([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`);
    return `::${COMMANDS[severity]} ${list.join(',')}::${escape(message, /[%\r\n]/g)}\n`;
  });
  return lines.join('');
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, (character) => encodeURIComponent(character));
}
