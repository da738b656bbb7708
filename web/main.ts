import "./app/app.ts";
import { rememberBuffer } from "./keep/buffer-choice.ts";
import { keepOffline } from "./offline/register.ts";

// Late, so that the first screen does not wait for the rest of the site.
addEventListener("load", () => keepOffline(import.meta.url));
rememberBuffer();
