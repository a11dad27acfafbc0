import type { ButtonDesign } from './button-design.js';

const TAG = 'foyer-login-button';
const SVG = 'http://www.w3.org/2000/svg';

function stylesOf({ sizes, themes }: ButtonDesign): string {
  const when = (attribute: string, value: string, isDefault: boolean): string =>
    isDefault ? '*' : `:host([${attribute}=${value} i]) *`;
  const sizeRules = Object.entries(sizes).map(
    ([name, { height, fontSize }]) =>
      `${when('size', name, name === 'medium')}{--height:${height}px;--font:${fontSize}px}`,
  );
  const themeRules = Object.entries(themes).map(
    ([name, { fill, border, ink }]) =>
      `${when('theme', name, name === 'brand')}{--fill:${fill};--border:${border};--ink:${ink}}`,
  );
  return `${[...sizeRules, ...themeRules].join('')}
:host{display:inline-block;vertical-align:middle}:host([hidden]){display:none}:host([disabled]){pointer-events:none}
a,button{display:flex;align-items:center;justify-content:center;gap:.6em;box-sizing:border-box;width:100%;min-height:var(--height);margin:0;padding:0 1.1em;border:1px solid var(--border);border-radius:.55em;background:var(--fill);color:var(--ink);font:600 var(--font)/1.2 Helvetica,Arial,sans-serif;text-decoration:none;cursor:pointer}
:is(a,button):hover{box-shadow:0 0 0 3px #8884}:focus-visible{outline:2px solid #fff;box-shadow:0 0 0 4px #000!important}
[dir=rtl] svg{transform:scaleX(-1)}:disabled{opacity:.5;cursor:default}
svg{flex:none;width:1.3em;fill:none;stroke:currentColor;stroke-width:2;stroke-linecap:round;stroke-linejoin:round}`;
}

function iconOf(design: ButtonDesign): SVGElement {
  const icon = document.createElementNS(SVG, 'svg');
  icon.setAttribute('viewBox', '0 0 24 24');
  icon.setAttribute('aria-hidden', 'true');
  icon.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', design.icon);
  return icon;
}

/** A malformed tag is passed over. */
function scriptOf(tag: string): string | undefined {
  try {
    const { language, script } = new Intl.Locale(tag).maximize();
    return `${language}-${script}`;
  } catch {
    return undefined;
  }
}

function labelFor({ labels }: ButtonDesign, wishes: (string | null | undefined)[]): ButtonDesign['labels'][number] {
  const found = wishes.flatMap((wish) => {
    const tag = (wish ?? '').trim().replace(/_/g, '-').toLowerCase();
    const script = scriptOf(tag);
    const exact = labels.filter(([offered]) => offered.toLowerCase() === tag);
    return [...exact, ...labels.filter(([offered]) => script && scriptOf(offered) === script)];
  });
  return found[0] ?? labels[0] ?? ['', 'ltr', ''];
}

/** `<foyer-login-button>` wraps a real button, or a real link when it has `href`, so keyboards and screen readers work. */
export function defineButton(design: ButtonDesign): void {
  if (customElements.get(TAG)) return;
  customElements.define(
    TAG,
    class extends HTMLElement {
      static observedAttributes: string[] = ['href', 'disabled', 'lang'];
      readonly root: ShadowRoot = this.attachShadow({ mode: 'open', delegatesFocus: true });

      connectedCallback(): void {
        // Unlike a style element, a constructed sheet needs no exception in the page's Content-Security-Policy.
        const sheet = new CSSStyleSheet();
        sheet.replaceSync(stylesOf(design));
        this.root.adoptedStyleSheets = [sheet];
        this.attributeChangedCallback();
      }

      attributeChangedCallback(): void {
        const href = this.getAttribute('href');
        const disabled = this.hasAttribute('disabled');
        const control =
          href === null || disabled
            ? Object.assign(document.createElement('button'), { type: 'button', disabled })
            : Object.assign(document.createElement('a'), { href });
        const [lang, dir, label] = labelFor(design, [
          this.closest('[lang]')?.getAttribute('lang'),
          ...navigator.languages,
        ]);
        Object.assign(control, { lang, dir }).append(iconOf(design), label);
        this.root.replaceChildren(control);
      }
    },
  );
}
