import type { JSX } from "preact";
import { usePlace } from "./state/location.js";

export function Login(): JSX.Element {
  const { parts, query } = usePlace();
  const isAtLogin = parts[0] === "login";
  return (
    <form class="login" action="/login">
      <img src="/assets/logo.svg" alt="" />
      <h1>Log in to the dashboard</h1>
      <p class="muted">
        Open the URL that <code>polyhost run</code> printed, or enter the token at its end. Each run has a new one.
      </p>
      {isAtLogin && query.t !== undefined && (
        <p class="problem" role="alert">
          That is not this run's token.
        </p>
      )}
      <input name="t" type="password" aria-label="Token" placeholder="Token" autocomplete="off" required autofocus />
      <input name="returnUrl" type="hidden" value={isAtLogin ? query.returnUrl : location.pathname + location.search} />
      <button class="primary">Log in</button>
    </form>
  );
}
