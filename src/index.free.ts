/** The Worker for the Free plan, which gives a request 10 ms of CPU but an isolate's start a whole second. */
import routes from "../build/routes.json" with { type: "json" };
import { useDescribedRoutes } from "./api/openapi.ts";
import { warmUp } from "./api/warm-up.ts";

export { default } from "./index.ts";

useDescribedRoutes(routes.text);
await warmUp();
