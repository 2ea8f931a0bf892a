import { ApiError, type Client } from "../../client/index.ts";

/** Keeps finished replies, so that adding a link or switching a curve computes nothing twice. */
export class Requests {
  private readonly api: Client;
  private readonly replies = new Map<string, unknown>();

  constructor(api: Client) {
    this.api = api;
  }

  /** `key` is all that the reply depends on. */
  async ask<Result>(key: readonly unknown[], send: (api: Client) => Promise<Result>): Promise<Result> {
    const text = JSON.stringify(key);
    if (!this.replies.has(text)) this.replies.set(text, await send(this.api));
    return this.replies.get(text) as Result;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof ApiError
    ? error.message
    : `The server could not be reached: ${(error as Error).message}`;
}
