// The case as text, with its problems marked on their lines.
import { isNode, parseDocument } from 'yaml';
import { CaseError, parseCase, type Case, type CaseProblem } from '../src/index.js';
import { button, create, find, messageOf, part } from './page.js';
import { withDroppedFile } from './mesh.js';
import { checkSize } from './size.js';

const CHECK_AFTER_MILLISECONDS = 400;
const MOST_PROBLEMS_SHOWN = 10;

export class Editor {
  private readonly area = find('text', HTMLTextAreaElement);
  private timer = 0;

  /** `onEdit` gets the case once typing pauses, or nothing if it has problems. */
  constructor(onApply: () => void, onEdit: (input: Case | undefined) => void) {
    button('apply').onclick = onApply;
    this.area.onkeydown = (event) => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      onApply();
    };
    this.area.oninput = () => {
      this.layOut();
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => {
        onEdit(this.check());
      }, CHECK_AFTER_MILLISECONDS);
    };
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    this.area.value = text;
    this.layOut();
  }

  /** The case, or nothing if there are problems to show. */
  check(): Case | undefined {
    clearTimeout(this.timer);
    try {
      const input = withDroppedFile(parseCase(this.text));
      checkSize(input);
      this.show([]);
      return input;
    } catch (error) {
      this.show(
        error instanceof CaseError ? error.problems : [{ key: '', message: messageOf(error) }],
      );
      return undefined;
    }
  }

  show(problems: readonly CaseProblem[]): void {
    this.layOut();
    this.area.ariaInvalid = String(problems.length > 0);
    const items = problems
      .slice(0, MOST_PROBLEMS_SHOWN)
      .map(({ key, message, line = this.lineOf(key) }) => {
        const item = create('li', key ? `${key}: ${message}` : message);
        if (line === undefined) return item;
        part('lines')
          .children.item(line - 1)
          ?.classList.add('wrong');
        const jump = create('button', `Line ${line}`);
        jump.onclick = () => {
          this.select(line);
        };
        item.prepend(jump);
        return item;
      });
    part('problems').replaceChildren(...items);
  }

  private layOut(): void {
    const lines = document.createDocumentFragment();
    for (const line of this.text.split('\n')) lines.append(create('div', line));
    part('lines').replaceChildren(lines);
  }

  /** Problems found after parsing have a key but no line. */
  private lineOf(key: string): number | undefined {
    if (!key) return undefined;
    const tree = parseDocument(this.text);
    for (const path = key.split('.'); path.length > 0; path.pop()) {
      const node = tree.getIn(path, true);
      if (isNode(node) && node.range) return this.text.slice(0, node.range[0]).split('\n').length;
    }
    return undefined;
  }

  private select(line: number): void {
    const lines = this.text.split('\n');
    const end = lines.slice(0, line).join('\n').length;
    this.area.focus();
    this.area.setSelectionRange(end - (lines.at(line - 1)?.length ?? 0), end);
  }
}
