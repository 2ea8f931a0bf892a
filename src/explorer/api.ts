/** The page's way to the API. */
import { createClient } from "../client/index.ts";
import { Requests } from "../plotting/loading/requests.ts";
import { byId } from "./dom.ts";

const RETRY_SECONDS = 15;
const MOST_RETRIES = 5;

/** A visitor who explores quickly can meet the rate limit. The page then says so, waits and carries on. */
async function sendPatiently(url: string, init: RequestInit): Promise<Response> {
  for (let retries = 0; ; retries++) {
    const response = await fetch(url, init);
    const waits = response.status === 429 && retries < MOST_RETRIES;
    if (waits) byId("waiting").hidden = false;
    if (!waits) return response;
    await new Promise((resume) => setTimeout(resume, 1000 * RETRY_SECONDS));
    byId("waiting").hidden = true;
  }
}

export const requests: Requests = new Requests(createClient(location.origin, sendPatiently));
