/** Builds elements from text alone, so that nothing a user or a URL supplies is ever read as markup. */

export type Child = Node | string | number | null | undefined | false;
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
export type SvgBuilder = (name: string, attributes?: Attributes, ...children: Child[]) => SVGElement;

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

export function fill<Target extends Element>(
  target: Target,
  attributes: Attributes,
  children: readonly Child[] = [],
): Target {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      target.setAttribute(name, value === true ? "" : String(value));
  }
  target.append(
    ...children.flatMap((child) =>
      child || child === 0 ? [typeof child === "number" ? String(child) : child] : [],
    ),
  );
  return target;
}

/** The page has a document of its own, and the command makes one. */
export function svgBuilder(document: Document): SvgBuilder {
  return (name, attributes = {}, ...children) =>
    fill(document.createElementNS(SVG_NAMESPACE, name), attributes, children);
}
