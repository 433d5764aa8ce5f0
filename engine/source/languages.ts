// The list of languages. Whatever names or checks one derives from it; engine/languages/ must load each.

const EXTENSIONS = {
  eval: ['eval'],
  scheme: ['scm', 'ss', 'sld'],
  hemlock: ['hml'],
};

export type LanguageName = keyof typeof EXTENSIONS;
export const LANGUAGE_NAMES = Object.keys(EXTENSIONS) as readonly LanguageName[];

export function languageOfPath(path: string): LanguageName | undefined {
  const extension = /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return LANGUAGE_NAMES.find((name) => EXTENSIONS[name].includes(extension));
}

/** Whether a name means the variable further out until its own declaration has run. */
export const declaresWhenRun = (language: LanguageName): boolean => language === 'hemlock';
