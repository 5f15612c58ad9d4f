export type Child = Node | string | number | false | null | undefined | Child[];

type Listeners = { [Type in keyof HTMLElementEventMap as `on${Type}`]?: (event: HTMLElementEventMap[Type]) => void };
export type Attributes = Listeners & Record<string, string | number | boolean | undefined | ((event: never) => void)>;

/** Makes an element. `attributes` may be just the class. A string child is always text: no page parses any HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: string | Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(configure(document.createElement(tag), attributes), ...children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(configure(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), ...children);
}

/** Replaces what an element holds. */
export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  const add = (child: Child): void => {
    if (Array.isArray(child)) child.forEach(add);
    else if (child instanceof Node) parent.append(child);
    else if (child || child === 0) parent.append(String(child));
  };
  parent.replaceChildren();
  add(children);
  return parent;
}

function configure<Target extends HTMLElement | SVGElement>(element: Target, attributes: string | Attributes): Target {
  for (const [name, value] of Object.entries(typeof attributes === 'string' ? { class: attributes } : attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener);
    // The page's policy forbids the attribute, but not the property.
    else if (name === 'style') element.style.cssText = String(value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  return element;
}
