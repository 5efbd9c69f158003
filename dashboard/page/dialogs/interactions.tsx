// The questions that the app puts, and the work that it shows.

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Answer, AnswerResult, Interaction } from "../../api.js";
import { ExternalLink } from "../parts/basics.js";
import { Prose } from "../parts/markdown.js";
import { appState } from "../state/app-state.js";
import { ApiError, apiUrl, post } from "../state/client.js";
import { useStore } from "../state/store.js";
import { Dialog } from "./dialog.js";
import { Fields, type Values } from "./fields.js";

export function Interactions(): JSX.Element[] {
  // Each is a dialog over the one before, so that what has been typed into that is kept.
  return useStore(appState).interactions.map((interaction) => (
    <Prompt key={interaction.id} interaction={interaction} />
  ));
}

function Prompt({ interaction }: { interaction: Interaction }): JSX.Element {
  const {
    id,
    kind,
    title,
    text,
    isMarkdown,
    intent,
    link,
    primary = "OK",
    secondary,
    canDismiss,
    inputs,
  } = interaction;
  const [values, setValues] = useState<Values>(new Map());
  const [problems, setProblems] = useState<Values>(new Map());
  const [failure, setFailure] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const sent = useRef(Promise.resolve());

  /** In order, or an earlier value could overwrite a later one. */
  function answer(action: Answer["action"], given = values): void {
    if (action !== "update") setBusy(true);
    sent.current = sent.current.then(async () => {
      try {
        const result = await post<AnswerResult>(apiUrl(["interactions", String(id)]), {
          action,
          values: Object.fromEntries(given),
        });
        if (action === "accept") setProblems(new Map(Object.entries(result.problems)));
        if (result.interaction) setValues((now) => stillPossible(now, result.interaction ?? interaction));
      } catch (error) {
        if (!(error instanceof ApiError && error.status === 404)) setFailure((error as Error).message);
      }
      if (action !== "update") setBusy(false);
    });
  }

  // Choices that the app loads come with an update.
  useEffect(() => {
    if (kind === "form") answer("update");
  }, []);
  const change = (changed: Values, isSettled: boolean) => {
    setValues(changed);
    if (isSettled) answer("update", changed);
  };
  return (
    <Dialog
      title={title}
      intent={intent}
      isBusy={isBusy}
      primary={kind === "progress" ? undefined : { label: primary, run: () => answer("accept") }}
      secondary={secondary === undefined ? undefined : { label: secondary, run: () => answer("decline") }}
      onDismiss={canDismiss ? () => answer("dismiss") : undefined}
    >
      {text && <Prose text={text} isMarkdown={isMarkdown} />}
      {link && <ExternalLink url={link.url}>{link.text}</ExternalLink>}
      {kind === "progress" && <progress />}
      <Fields inputs={inputs} values={values} problems={problems} onChange={change} />
      {failure && <p class="problem">{failure}</p>}
    </Dialog>
  );
}

/** A choice that is no longer offered gives way to the app's value. */
function stillPossible(values: Values, { inputs }: Interaction): Values {
  const gone = inputs.filter(
    ({ name, type, allowCustomChoice, options }) =>
      type === "choice" && !allowCustomChoice && !options.some(({ value }) => value === values.get(name)),
  );
  return new Map([...values].filter(([name]) => !gone.some((input) => input.name === name)));
}
