/** The values that a message mentions, by name. A time is ISO 8601 text. */
export type Params = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

/**
 * Something that the gateway tells a caller or a person. `message` is English, for people only. A program, such as the
 * console, reads `code` and `params` instead, so that the message can be reworded without breaking it.
 */
export interface Statement {
  code: string;
  params?: Params;
  message: string;
}
