export const commaSeparated = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

export const given = <Text extends string>(text: Text | ''): Text | undefined => text || undefined;
export const givenNumber = (text: string): number | undefined => (text ? Number(text) : undefined);

/** What a form's fields hold, by name. A field that is empty or absent gives undefined where that is allowed. */
export class FormValues {
  private readonly data: FormData;

  constructor(form: HTMLFormElement, submitter?: HTMLElement | null) {
    this.data = new FormData(form, submitter);
  }

  text(name: string): string {
    const value = this.data.get(name);
    return typeof value === 'string' ? value : '';
  }

  optional<Text extends string = string>(name: string): Text | undefined {
    return (this.text(name).trim() as Text) || undefined;
  }

  /** The value of a select or radio group, whose choices the caller has typed. */
  choice<Value extends string>(name: string): Value {
    return this.text(name) as Value;
  }

  number(name: string): number | undefined {
    return this.optional(name) === undefined ? undefined : Number(this.text(name));
  }

  numbers(name: string): number[] {
    return commaSeparated(this.text(name)).map((item) => {
      if (!Number.isFinite(Number(item))) throw new Error(`"${item}" is not a number. Put commas between the values.`);
      return Number(item);
    });
  }

  isChecked(name: string): boolean {
    return this.data.has(name);
  }

  files(name: string): File[] {
    return this.data.getAll(name).filter((value) => value instanceof File);
  }
}
