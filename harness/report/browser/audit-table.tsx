import type { VNode } from 'preact';
import { Badge } from '../../../common/page/browser/parts.js';
import type { AuditCell, AuditTable } from '../view/types.js';

function Cell({ text, tone, meaning, links: [first, ...others] }: AuditCell): VNode {
  const more = others.map((link, index) => (
    <a class="faint small" href={`#${link}`} title="Another run of this cell">
      run {index + 2}
    </a>
  ));
  return (
    <td title={meaning}>
      {first ? <a href={`#${first}`}>{<Badge tone={tone} text={text} />}</a> : <span class="faint">{text}</span>}
      {more}
    </td>
  );
}

export function Audit({ faults, rows, findings, notes }: AuditTable): VNode {
  const body = rows.map(({ name, cells }) => (
    <tr>
      <th scope="row" class="request">
        {name}
      </th>
      {cells.map((cell) => (
        <Cell {...cell} />
      ))}
    </tr>
  ));
  const kinds = new Map(rows.flatMap(({ cells }) => cells).map((cell) => [cell.meaning, cell]));
  const legend = [...kinds.values()].map(({ tone, text, meaning }) => (
    <span>
      <Badge tone={tone} text={text.replace(/^#.*/, '#n')} /> {meaning}
    </span>
  ));
  const told = findings.map(({ text, tone, link }) => (
    <div class={`callout ${tone}`}>{link ? <a href={`#${link}`}>{text}</a> : text}</div>
  ));
  return (
    <div class="audit">
      <h2>Requests by faults</h2>
      <div class="cells" tabIndex={0}>
        <table>
          <tr>
            {['Request', ...faults].map((name) => (
              <th scope="col" class="faint small">
                {name}
              </th>
            ))}
          </tr>
          {body}
        </table>
      </div>
      <p class="group faint small">{legend}</p>
      {told}
      {notes.map((note) => (
        <div class="callout plain">{note}</div>
      ))}
    </div>
  );
}
