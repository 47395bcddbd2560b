type Attributes = Record<string, string | number | undefined>;

/** Whatever a user's text holds, it stays text. */
export function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function element(name: string, attributes: Attributes, children = ''): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? +value.toFixed(2) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}${children ? `>${children}</${name}>` : '/>'}`;
}

export function label(text: string, attributes: Attributes): string {
  return element('text', attributes, escaped(text));
}

export function tooltip(text: string): string {
  return element('title', {}, escaped(text));
}
