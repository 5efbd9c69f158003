import { render } from "preact";
import { App } from "./app.js";
import { followApp } from "./state/app-state.js";
import { handleKeys } from "./state/keys.js";
import { handleLinks } from "./state/location.js";
import "./styles/base.css";
import "./styles/console.css";
import "./styles/parts.css";
import "./styles/resources.css";
import "./styles/telemetry.css";

handleLinks();
handleKeys();
void followApp();
render(<App />, document.body);
