// A cell that starts with an apostrophe is text to a spreadsheet. Only text that needs one gets it, and only such text
// loses it again, so 't Hooft keeps his.

/** What a spreadsheet makes of a long number, whose digits are then lost. */
export const SHORTENED_NUMBER = /^\d([.,]\d+)?E\+\d\d$/;

/** A formula, in either width; or text that reading would trim, skip or take for damage. */
function needsEscape(given: string): boolean {
  const text = given.replace(/^'+(?=.)/s, '');
  return /^([=+\-@"＝＋－＠]|'?$)/.test(text) || text !== text.trim() || SHORTENED_NUMBER.test(text);
}

export function escapeCell(text: string): string {
  return needsEscape(text) ? `'${text}` : text;
}

/** The text of a cell that was escaped, or else undefined. */
export function unescapeCell(cell: string): string | undefined {
  if (cell.startsWith("'")) {
    const text = cell.slice(1);
    return needsEscape(text) ? text : undefined;
  }
  // Other programs keep leading zeros from a spreadsheet this way.
  return /^="([^"]*)"$/.exec(cell)?.[1];
}
